#include "node.hpp"

#include <fmt/core.h>

#include <thread>

#include "cluster/data/scene_client.hpp"
#include "cluster/link/node_link.hpp"
#include "console.hpp"
#include "core/error.hpp"
#include "followed.hpp"
#include "gpu/fault.hpp"
#include "state/markup.hpp"

namespace hw {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

/// How often a node with nothing to draw looks at its windows and its link.
constexpr auto idleBeat = 100ms;
/// A message is drawn again this often, since a window that was covered has lost it.
constexpr auto repaintEvery = 1000ms;
constexpr auto progressEvery = 250ms;
constexpr auto retryAfter = 2s;
/// An edited layout nearly always arrives within this, so that all nodes show it in the same frame.
constexpr auto layoutPatience = 50ms;

std::string describe(const Reporter::Status& status) {
    const std::string stage = status.stage.empty() ? "Fetching the scene" : status.stage;
    return status.fraction < 0 ? stage : fmt::format("{}, {:.0f}%", stage, status.fraction * 100);
}

class Node {
public:
    Node(const NodeOptions& options, NodeLink& link, SceneClient& client);
    /// Tiles that wait for an absent master would hold up the end.
    ~Node() { client_.stop(); }
    Node(const Node&) = delete;
    Node& operator=(const Node&) = delete;

    void run(const std::function<bool()>& stopping);

private:
    void followLink();
    /// False if it is to be tried again: the last frame, when that is to be captured and cannot be drawn yet.
    bool serve(const WallFrame& frame);
    /// What the frame is waiting for, or nothing if it can be drawn.
    std::string prepareFor(const WallFrame& frame);
    void dropScene();
    /// After a fault of a GPU. The link stays up, so the other walls go on.
    void reopenDisplay();
    void say(const std::string& message);

    const NodeOptions& options_;
    NodeLink& link_;
    SceneClient& client_;
    NodeDisplay::Options displayOptions_;
    gpu::Recovery recovery_;
    std::unique_ptr<NodeDisplay> display_;
    Fetched<Layout> layout_;
    Fetched<Scene> scene_;
    Followed<std::vector<Place>> places_;
    Followed<Markup> markup_;
    NodeLink::Standing standing_;
    std::pair<std::shared_ptr<const Layout>, double> shownLayout_;  ///< with its scale
    std::uint64_t shownScene_ = 0;
    std::pair<std::uint64_t, std::uint64_t> versions_;  ///< of the layout and the scene, in the last frame
    std::string message_;                               ///< that is on the screens
    Clock::time_point messageAt_;
    std::string fault_;
    Clock::time_point retryAt_;
};

Node::Node(const NodeOptions& options, NodeLink& link, SceneClient& client)
    : options_(options),
      link_(link),
      client_(client),
      displayOptions_(options.display),
      display_(std::make_unique<NodeDisplay>(displayOptions_)),
      layout_(
          [&client, name = options.display.node](std::uint64_t version, const auto& reporter) {
              return std::make_shared<const Layout>(client.fetchLayout(version, *reporter, name));
          },
          options.display.onWarning),
      scene_([&client](std::uint64_t version, const auto& reporter) { return client.fetchScene(version, reporter); },
             options.display.onWarning),
      places_(std::bind_front(&SceneClient::fetchPlaces, &client), options.display.onWarning),
      markup_(std::bind_front(&SceneClient::fetchMarkup, &client), options.display.onWarning) {}

void Node::say(const std::string& message) {
    if (!message_.empty() && Clock::now() < messageAt_ + (message == message_ ? repaintEvery : progressEvery)) return;
    display_->drawMessage(message);
    display_->present(false);
    message_ = message;
    messageAt_ = Clock::now();
}

void Node::dropScene() {
    if (std::exchange(shownScene_, 0) == 0) return;
    scene_.discard();
    places_.forget();
    markup_.forget();
    display_->setScene(nullptr);
}

void Node::reopenDisplay() {
    // Tiles that are being fetched would hold up the display's end.
    scene_.discard();
    places_.forget();
    markup_.forget();
    display_.reset();
    shownLayout_ = {};
    shownScene_ = 0;
    message_.clear();
    gpu::Recovery::persist([this] { display_ = std::make_unique<NodeDisplay>(displayOptions_); });
}

void Node::followLink() {
    const NodeLink::Standing now = link_.standing();
    if (now.joined && (!standing_.joined || now.data != standing_.data)) {
        client_.connect(now.data);
        printLine(fmt::format("Joined the master at {}.", options_.master.text()));
    }
    if (!now.joined && now.waitingFor != standing_.waitingFor) printLine(now.waitingFor);
    if (!now.joined) say(now.waitingFor);
    standing_ = now;
}

std::string Node::prepareFor(const WallFrame& frame) {
    const bool current = layout_.want(frame.layoutVersion, layoutPatience);
    if (!layout_.value() || (frame.last && !current)) return "Fetching the layout";
    if (const std::pair wanted(layout_.value(), frame.scale); wanted != shownLayout_) {
        display_->setLayout(wanted.first, wanted.second);
        shownLayout_ = wanted;
    }
    // A master that has been restarted will most likely open the same scene.
    if (frame.sceneVersion != 0 && frame.sceneVersion != shownScene_) dropScene();
    const bool ready = frame.sceneVersion != 0 && scene_.want(frame.sceneVersion, 0ms);
    if (ready && std::exchange(shownScene_, frame.sceneVersion) == 0) display_->setScene(scene_.value());
    if (!places_.follow(frame.placesVersion) && frame.last) return "Fetching the places";
    if (!markup_.follow(frame.markupVersion) && frame.last) return "Fetching the marks";
    if (ready || frame.state.room.testPattern) return {};
    return frame.sceneVersion == 0 ? "The master is opening the scene" : describe(scene_.status());
}

bool Node::serve(const WallFrame& frame) {
    if (frame.last && options_.capture.empty()) {
        link_.finishFrame(frame.number, {.drawn = true});
        return true;
    }
    const std::pair versions(frame.layoutVersion, frame.sceneVersion);
    if (std::exchange(versions_, versions) != versions) retryAt_ = {};
    std::string activity = fault_;
    try {
        if (frame.last || Clock::now() >= retryAt_) activity = prepareFor(frame);
        if (activity.empty()) {
            client_.waitForHeights(frame.last);
            WallFrame labelled = frame;
            labelled.state.places = places_.value();
            labelled.state.markup = markup_.value();
            const NodeReport report = display_->draw(labelled, frame.last ? Loading::Wait : Loading::Background);
            if (frame.last) display_->capture(options_.capture);
            display_->present(link_.finishFrame(frame.number, report));
            message_.clear();
            fault_.clear();
            return true;
        }
    } catch (const InputError& error) {
        // The layout or the master's files are at fault, and may be put right while the show goes on.
        if (fault_ != error.what() || frame.last) options_.display.onWarning(error.what());
        activity = fault_ = error.what();
        retryAt_ = Clock::now() + retryAfter;
        dropScene();
        if (frame.last) return true;
    }
    link_.finishFrame(frame.number, {.activity = activity});
    say(activity);
    return !frame.last;
}

void Node::run(const std::function<bool()>& stopping) {
    std::optional<WallFrame> frame;
    while (!stopping() && display_->poll()) {
        if (auto newer = link_.nextFrame(idleBeat)) frame = std::move(newer);
        try {
            followLink();
            if (!standing_.joined || (frame && serve(*frame))) frame.reset();
        } catch (const std::exception& error) {
            const auto news = recovery_.admit(error, displayOptions_.budget.gpuBytes);
            if (!news) throw;
            displayOptions_.onWarning(*news);
            reopenDisplay();
        }
    }
}

}  // namespace

void runNode(NodeOptions options, const std::function<bool()>& stopping) {
    NodeLink link(options.master, options.display.node, options.key);
    options.display.onWarning = [&link](const std::string& warning) {
        link.reportError(warning);
        printLine(warning);
    };
    SceneClient client(options.key, DiskCache::ofUser());
    // A frame that is to be captured may be waiting for an absent master.
    const std::jthread watcher([&](const std::stop_token& ended) {
        while (!ended.stop_requested() && !stopping()) std::this_thread::sleep_for(idleBeat);
        client.stop();
    });
    try {
        Node(options, link, client).run(stopping);
    } catch (const Cancelled&) {
        return;
    } catch (const std::exception& error) {
        // It may have failed before it could join, as when there is no display.
        for (int beat = 0; beat < 10 && !link.standing().joined; ++beat) std::this_thread::sleep_for(idleBeat);
        link.reportError(gpu::explain(error));
        throw;
    }
}

}  // namespace hw
