#include "support/loopback_server.hpp"

#include <fmt/core.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cstdlib>
#include <sstream>
#include <stdexcept>

namespace hw::test {

LoopbackServer::LoopbackServer(Answer answer) : answer_(std::move(answer)), socket_(socket(AF_INET, SOCK_STREAM, 0)) {
    setenv("no_proxy", "127.0.0.1", 1);
    sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t length = sizeof(address);
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    if (bind(socket_, generic, length) != 0 || listen(socket_, 64) != 0 ||
        getsockname(socket_, generic, &length) != 0) {
        throw std::runtime_error("cannot listen on loopback");
    }
    port_ = ntohs(address.sin_port);
    thread_ = std::thread([this] {
        for (int client = 0; (client = accept(socket_, nullptr, nullptr)) >= 0;) serve(client);
    });
}

LoopbackServer::~LoopbackServer() {
    shutdown(socket_, SHUT_RDWR);
    thread_.join();
    close(socket_);
    for (const int client : waiting_) close(client);
}

std::vector<std::string> LoopbackServer::requests() const {
    const std::lock_guard lock(mutex_);
    return requests_;
}

void LoopbackServer::serve(int client) {
    std::string request(8192, '\0');
    request.resize(static_cast<std::size_t>(std::max<ssize_t>(recv(client, request.data(), request.size(), 0), 0)));
    std::string method, path;
    std::istringstream(request) >> method >> path;
    {
        const std::lock_guard lock(mutex_);
        requests_.push_back(path);
    }
    Reply reply = answer_(path);
    if (reply.status == 0) {
        waiting_.push_back(client);
        return;
    }
    std::string range;
    if (const auto at = request.find("Range: bytes="); at != std::string::npos && reply.status == 200) {
        char* end = nullptr;
        const std::size_t first = std::strtoul(&request[request.find('=', at) + 1], &end, 10);
        const std::size_t last = std::min(std::strtoul(end + 1, nullptr, 10), reply.body.size() - 1);
        range = fmt::format("Content-Range: bytes {}-{}/{}\r\n", first, last, reply.body.size());
        reply = {206, reply.body.substr(first, last - first + 1)};
    }
    const std::string text = fmt::format("HTTP/1.1 {} Reply\r\nConnection: close\r\n{}Content-Length: {}\r\n\r\n{}",
                                         reply.status, range, reply.body.size(), method == "HEAD" ? "" : reply.body);
    send(client, text.data(), text.size(), MSG_NOSIGNAL);
    close(client);
}

}  // namespace hw::test
