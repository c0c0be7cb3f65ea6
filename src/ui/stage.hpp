#pragma once

#include <functional>
#include <thread>

#include "ui/follower.hpp"
#include "ui/notices.hpp"
#include "ui/session.hpp"
#include "ui/toolbox.hpp"
#include "ui/viewer.hpp"

namespace hw {

/// Holds the session that is shown, and decides what the next one keeps of it: when a scene is opened or dropped, a run
/// grows, or a what-if starts or ends.
class Stage {
public:
    struct Hooks {
        std::function<Quality()> defaultQuality;
        std::function<void(Session&)> giveDevice;
        /// Not called for another run of the same place, which keeps the panels.
        std::function<void(const Scene&)> onNewScene;
        std::function<void(const std::string&)> warn;
        std::function<void(const std::string&)> tell;
    };

    Stage(const ViewerOptions& options, const DiskCache& cache, Loader& loader, Toolbox& toolbox, Notices& notices,
          Hooks hooks);

    /// Null until the first scene is open, and the view that it was asked to open on is planned.
    Session* session() const { return session_.get(); }
    /// What is being waited for, if anything.
    std::optional<Reporter::Status> loading() const;

    /// Once a frame, with any answer to the loader's question. It throws only what keeps the first scene from opening,
    /// or would stop a script.
    void update(std::vector<std::filesystem::path> dropped, std::optional<bool> answer);
    /// Once a frame, after update().
    void plan(const Screens& screens);
    /// Writes what is unsaved to the configuration folder.
    void keepEdits();

private:
    void takeDropped(std::vector<std::filesystem::path> files);
    void adopt(Loader::Opened opened);
    void follow();
    void followWhatIf();
    void succeed(const std::shared_ptr<const Scene>& scene, const std::shared_ptr<const Scene>& model,
                 const FrameState& state, const Pose& overview, bool playing);
    std::unique_ptr<Session> sessionOf(SceneRequest request, Controller controller,
                                       const std::shared_ptr<const Scene>& planned = {});
    void show(std::unique_ptr<Session> next, bool keepsPanels = false);

    const ViewerOptions& options_;
    const DiskCache& cache_;
    Loader& loader_;
    Toolbox& toolbox_;
    Notices& notices_;
    Hooks hooks_;
    Follower follower_;
    std::unique_ptr<Session> session_;
    std::unique_ptr<Session> opening_;   ///< the first, until it can be shown
    std::filesystem::path droppedTour_;  ///< until the scene that was dropped with it is open
    std::jthread retiring_;
};

}  // namespace hw
