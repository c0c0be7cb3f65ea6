#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

namespace hw {

/// Works out a T on a thread of its own, for a frame loop that cannot wait. Only the latest request matters: it asks
/// the one before to stop, and that one's results are never seen. Destruction asks likewise, and waits.
template <class T>
class Job {
public:
    /// The work's side of a request.
    class Progress {
    public:
        Progress(Job& job, std::stop_token token) : job_(job), token_(std::move(token)) {}

        const std::stop_token& token() const { return token_; }
        bool wanted() const { return !token_.stop_requested(); }
        /// Hands over a result that a later one will improve on.
        void post(T result) const {
            const std::lock_guard lock(job_.mutex_);
            if (wanted()) job_.result_ = std::move(result);
        }

    private:
        Job& job_;
        std::stop_token token_;
    };
    using Work = std::function<T(const Progress&)>;

    Job() = default;
    ~Job() { cancel(); }
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;

    void start(Work work) {
        const std::lock_guard lock(mutex_);
        std::exchange(request_, {}).request_stop();
        result_.reset();
        error_ = nullptr;
        busy_ = static_cast<bool>(work);
        next_ = std::move(work);
        if (busy_ && !thread_.joinable()) thread_ = std::jthread([this](const std::stop_token& end) { serve(end); });
        wake_.notify_one();
    }

    void cancel() { start({}); }

    /// From start() until its last result has been taken.
    bool busy() const {
        const std::lock_guard lock(mutex_);
        return busy_ || result_ || error_;
    }

    /// The newest result that has not been taken yet. Throws what the work threw.
    std::optional<T> take() {
        const std::lock_guard lock(mutex_);
        if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
        return std::exchange(result_, std::nullopt);
    }

private:
    void serve(const std::stop_token& end) {
        std::unique_lock lock(mutex_);
        while (wake_.wait(lock, end, [&] { return static_cast<bool>(next_); })) {
            const Work work = std::exchange(next_, nullptr);
            const Progress progress(*this, request_.get_token());
            std::exception_ptr error;
            lock.unlock();
            try {
                progress.post(work(progress));
            } catch (...) {
                error = std::current_exception();
            }
            lock.lock();
            if (!progress.wanted()) continue;
            error_ = error;
            busy_ = false;
        }
    }

    mutable std::mutex mutex_;
    std::condition_variable_any wake_;
    Work next_;
    std::stop_source request_;
    std::optional<T> result_;
    std::exception_ptr error_;
    bool busy_ = false;
    std::jthread thread_;
};

}  // namespace hw
