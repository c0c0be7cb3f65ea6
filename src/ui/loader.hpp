#pragma once

#include <variant>

#include "scene/open_scene.hpp"
#include "state/frame_state.hpp"
#include "ui/job.hpp"

namespace hw {

/// Opens scenes in the background.
class Loader {
public:
    struct Opened {
        SceneRequest request;
        std::shared_ptr<const Scene> scene;
        FrameState state;  ///< its opening state
    };
    /// What the user must allow before `request` can be opened.
    struct Question {
        SceneRequest request;
        std::exception_ptr refusal;
        std::string text;
    };

    /// `onWarning` is called on any thread, for as long as a scene lives.
    Loader(DiskCache cache, double aspect, double verticalFovRadians,
           std::function<void(const std::string&)> onWarning);

    /// Opens `request`, or what it becomes when `dropped` lands on it, in place of anything that is being opened.
    void open(SceneRequest request, std::vector<std::filesystem::path> dropped = {});
    void cancel();
    /// The scene, once it is open. Throws what opening threw.
    std::optional<Opened> take();

    /// Nothing unless a scene is being opened.
    std::optional<Reporter::Status> status() const;
    const std::optional<Question>& question() const { return question_; }
    /// Yes opens the request again, with the network allowed. No throws the refusal.
    void answer(bool yes);

private:
    DiskCache cache_;
    double aspect_;
    double verticalFovRadians_;
    std::function<void(const std::string&)> onWarning_;
    std::shared_ptr<Reporter> reporter_;
    std::optional<Question> question_;
    Job<std::variant<Opened, Question>> job_;
};

}  // namespace hw
