#include "cluster/data/data_socket.hpp"

#include <fmt/core.h>

#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>

#include "cluster/data/socket_bell.hpp"
#include "cluster/secure_socket.hpp"
#include "cluster/wire.hpp"
#include "core/reporter.hpp"

namespace hw {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

/// A master that is there always answers a repeated request, if only with "later".
constexpr auto repeatAfterSilence = 1s;
constexpr auto repeatAfterLater = 250ms;
/// While other replies come, this one is probably just behind them.
constexpr auto repeatAtLatest = 10s;
/// TCP notices a partition only after minutes, and ZeroMQ never reconnects after a refusal.
constexpr auto reconnectAfterSilence = 4s;

}  // namespace

struct DataSocket::Parts {
    struct Open {
        DataRequest request;
        std::optional<Clock::time_point> sent;  ///< on this connection
        bool putOff = false;                    ///< the master said "later" to that
        std::optional<DataReply> reply;
        std::condition_variable answered;
    };

    void run() {
        zmq::context_t context;
        zmq::socket_t socket;
        std::unique_lock lock(mutex);
        while (!stopped) {
            const bool waiting = std::ranges::any_of(calls, [](const auto& call) { return !call.second.reply; });
            if (!waiting || !wasWaiting) heard = Clock::now();
            wasWaiting = waiting;
            try {
                if (server && (moved || Clock::now() - heard > reconnectAfterSilence)) reconnect(context, socket, lock);
                if (socket) sendWhatIsDue(socket);
                lock.unlock();
                bell.wait(socket, waiting ? 100ms : 1h);
                for (zmq::message_t message; socket && socket.recv(message, zmq::recv_flags::dontwait);)
                    receive(message.to_string_view());
            } catch (const zmq::error_t& error) {
                if (!lock) lock.lock();
                if (error.num() != EINTR) refuseAll(fmt::format("it cannot be connected to: {}.", error.what()));
            }
            if (!lock) lock.lock();
        }
    }

    void reconnect(zmq::context_t& context, zmq::socket_t& socket, std::unique_lock<std::mutex>& lock) {
        const Address address = server.value_or(Address());
        moved = false;
        heard = Clock::now();
        for (auto& call : calls) call.second.sent.reset();
        lock.unlock();
        socket.close();
        socket = secureDealer(context, key, mostReplyBytes);
        socket.set(zmq::sockopt::rcvhwm, int{2 * mostInFlight});
        socket.connect(endpointOf(address));
        lock.lock();
        heard = Clock::now();
    }

    /// The oldest calls are those in flight.
    void sendWhatIsDue(zmq::socket_t& socket) {
        const auto now = Clock::now();
        std::size_t inFlight = 0;
        for (auto& [number, call] : calls) {
            if (call.reply) continue;
            if (++inFlight > mostInFlight) return;
            const auto age = now - call.sent.value_or(now);
            const bool due = !call.sent || (call.putOff && age > repeatAfterLater) || age > repeatAtLatest ||
                             std::min(age, now - heard) > repeatAfterSilence;
            if (!due) continue;
            if (!socket.send(zmq::buffer(call.request.encode()), zmq::send_flags::dontwait)) return;
            call.sent = now;
            call.putOff = false;
        }
    }

    void receive(std::string_view bytes) {
        try {
            DataReply reply = DataReply::decode(bytes);
            const std::lock_guard lock(mutex);
            heard = Clock::now();
            const auto found = calls.find(reply.number);
            if (found == calls.end() || found->second.reply) return;
            Open& call = found->second;
            call.putOff = reply.status == DataReply::Status::Later;
            if (call.putOff) return;
            call.reply = std::move(reply);
            call.answered.notify_one();
        } catch (const MalformedMessage& error) {
            const std::lock_guard lock(mutex);
            refuseAll(fmt::format(
                "its reply is not understood: {}. Run the same version of Highwater on every machine.", error.what()));
        }
    }

    void refuseAll(const std::string& reason) {
        for (auto& [number, call] : calls) {
            if (!call.reply) call.reply = DataReply::refusal(reason);
            call.answered.notify_one();
        }
    }

    NodeKey key;
    SocketBell bell;
    std::mutex mutex;
    std::optional<Address> server;
    bool moved = false;
    bool stopped = false;
    std::map<std::uint64_t, Open> calls;
    std::uint64_t lastNumber = 0;
    bool wasWaiting = false;
    Clock::time_point heard;  ///< or when the present wait or connection began
    std::thread thread;
};

DataSocket::DataSocket(NodeKey key) : parts_(std::make_unique<Parts>()) {
    parts_->key = std::move(key);
    parts_->thread = std::thread([parts = parts_.get()] { parts->run(); });
}

DataSocket::~DataSocket() {
    stop();
    parts_->thread.join();
}

void DataSocket::connect(const Address& server) {
    const std::lock_guard lock(parts_->mutex);
    if (parts_->server == server) return;
    parts_->server = server;
    parts_->moved = true;
    parts_->bell.ring();
}

void DataSocket::stop() {
    const std::lock_guard lock(parts_->mutex);
    parts_->stopped = true;
    for (auto& call : parts_->calls) call.second.answered.notify_one();
    parts_->bell.ring();
}

DataSocket::Call::Call(DataSocket& socket, const Question& question, std::uint32_t chunk) : parts_(*socket.parts_) {
    const std::lock_guard lock(parts_.mutex);
    number_ = ++parts_.lastNumber;
    parts_.calls[number_].request = {number_, question, chunk};
    parts_.bell.ring();
}

DataSocket::Call::~Call() {
    const std::lock_guard lock(parts_.mutex);
    parts_.calls.erase(number_);
}

DataReply DataSocket::Call::wait(const std::function<void()>& whileWaiting) {
    while (true) {
        {
            std::unique_lock lock(parts_.mutex);
            Parts::Open& call = parts_.calls.at(number_);
            call.answered.wait_for(lock, 50ms, [&] { return parts_.stopped || call.reply; });
            if (parts_.stopped) throw Cancelled();
            if (call.reply) return std::move(*call.reply);
        }
        whileWaiting();
    }
}

}  // namespace hw
