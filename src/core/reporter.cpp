#include "core/reporter.hpp"

#include <algorithm>

namespace hw {

Reporter::Reporter(std::function<void(const std::string&)> onWarning) : onWarning_(std::move(onWarning)) {}

void Reporter::warn(std::string message) {
    const std::lock_guard lock(mutex_);
    if (std::find(warnings_.begin(), warnings_.end(), message) != warnings_.end()) return;
    if (onWarning_) onWarning_(message);
    warnings_.push_back(std::move(message));
}

void Reporter::progress(std::string stage, double fraction) {
    if (cancelled_) throw Cancelled();
    const std::lock_guard lock(mutex_);
    status_ = {std::move(stage), fraction};
}

std::vector<std::string> Reporter::warnings() const {
    const std::lock_guard lock(mutex_);
    return warnings_;
}

Reporter::Status Reporter::status() const {
    const std::lock_guard lock(mutex_);
    return status_;
}

}  // namespace hw
