#pragma once

#include <sys/eventfd.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <system_error>
#include <zmq.hpp>

namespace hw {

/// Lets any thread wake the one that waits on a socket.
class SocketBell {
public:
    SocketBell() : descriptor_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {
        if (descriptor_ < 0) throw std::system_error(errno, std::generic_category(), "eventfd");
    }
    ~SocketBell() { close(descriptor_); }
    SocketBell(const SocketBell&) = delete;
    SocketBell& operator=(const SocketBell&) = delete;

    void ring() const { eventfd_write(descriptor_, 1); }

    /// Until the bell rings, a signal comes, the time is up, or the socket, which may be closed, has a message.
    void wait(zmq::socket_t& socket, std::chrono::milliseconds most) const {
        std::array items{zmq_pollitem_t{nullptr, descriptor_, ZMQ_POLLIN, 0},
                         zmq_pollitem_t{socket.handle(), 0, ZMQ_POLLIN, 0}};
        zmq_poll(items.data(), socket ? 2 : 1, most.count());
        eventfd_t rings = 0;
        eventfd_read(descriptor_, &rings);
    }

private:
    int descriptor_;
};

}  // namespace hw
