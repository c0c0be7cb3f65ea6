#pragma once

#include <gtest/gtest.h>

#include "state/controller.hpp"
#include "support/shore_scene.hpp"

namespace hw::test {

/// A controller on the shore scene, looking north-east at the dry beach.
class OnTheShore : public testing::Test {
protected:
    static constexpr double frameSeconds = 1.0 / 60;

    void startAt(const Pose& pose) { controller = Controller(scene, {.head = pose}, pose); }
    std::string act(Action action, const Aim& aim = {}) { return controller.apply(command::Act{action, aim}); }
    const Pose& head() const { return controller.state().head; }
    double heightAboveGround() const { return head().position.z - scene->terrain->heightAt(head().position).value(); }
    Aim aimOf(glm::dvec3 point) const {
        const glm::dvec3 way = point - head().position;
        return Aim(glm::dot(way, head().right()), glm::dot(way, head().up())) / glm::dot(way, head().forward());
    }
    /// Runs frames until the camera is at rest, and returns each one's pose.
    std::vector<Pose> arrive() {
        std::vector<Pose> path{head()};
        while (controller.camera().moving() && path.size() < 1000) {
            controller.advance(frameSeconds);
            path.push_back(head());
        }
        EXPECT_FALSE(controller.camera().moving());
        return path;
    }
    void steer(glm::dvec3 move, double seconds, glm::dvec2 look = {}) {
        for (long frame = 0; frame < std::lround(seconds / frameSeconds); ++frame) {
            controller.apply(command::Steer{move, look, false, frameSeconds});
            controller.advance(frameSeconds);
        }
    }

    std::shared_ptr<Scene> scene = shoreScene();
    Pose opening = Pose::lookingAt(onShore(450, 0, 150), onShore(600, 200, 4));
    Controller controller{scene, {.head = opening}, opening};
};

}  // namespace hw::test
