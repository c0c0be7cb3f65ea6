#include "ui/loader.hpp"

#include "geo/network.hpp"
#include "state/opening_state.hpp"

namespace hw {

Loader::Loader(DiskCache cache, double aspect, double verticalFovRadians,
               std::function<void(const std::string&)> onWarning)
    : cache_(std::move(cache)),
      aspect_(aspect),
      verticalFovRadians_(verticalFovRadians),
      onWarning_(std::move(onWarning)) {}

void Loader::open(SceneRequest request, std::vector<std::filesystem::path> dropped) {
    question_.reset();
    reporter_ = std::make_shared<Reporter>(onWarning_);
    job_.start([this, reporter = reporter_, asked = std::move(request),
                files = std::move(dropped)](const auto& progress) -> std::variant<Opened, Question> {
        const std::stop_callback onStop(progress.token(), [&] { reporter->cancel(); });
        SceneRequest wanted = asked;
        try {
            if (!files.empty()) wanted = requestAfterDrop(asked, files);
            auto scene = openScene(wanted, cache_, reporter);
            return Opened{wanted, scene, openingState(*scene, aspect_, verticalFovRadians_)};
        } catch (const NetworkRefused& refusal) {
            const std::string message = refusal.what();
            return Question{wanted, std::current_exception(), message.substr(0, message.rfind(": "))};
        }
    });
}

void Loader::cancel() {
    job_.cancel();
    question_.reset();
}

std::optional<Loader::Opened> Loader::take() {
    auto result = job_.take();
    if (!result) return std::nullopt;
    if (auto* opened = std::get_if<Opened>(&*result)) return std::move(*opened);
    question_ = std::get<Question>(std::move(*result));
    return std::nullopt;
}

std::optional<Reporter::Status> Loader::status() const {
    return job_.busy() ? std::optional(reporter_->status()) : std::nullopt;
}

void Loader::answer(bool yes) {
    auto asked = std::exchange(question_, std::nullopt);
    if (!asked) return;
    if (!yes) std::rethrow_exception(asked->refusal);
    asked->request.allowNetwork = true;
    open(asked->request);
}

}  // namespace hw
