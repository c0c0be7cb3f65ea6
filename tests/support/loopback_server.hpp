#pragma once

#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace hw::test {

/// A small HTTP server on 127.0.0.1, which notes every connection made to it.
class LoopbackServer {
public:
    struct Reply {
        int status = 404;  ///< 0 leaves the client waiting
        std::string body;
    };
    /// Given the path with its query, on the server's thread.
    using Answer = std::function<Reply(const std::string&)>;

    explicit LoopbackServer(Answer answer);
    ~LoopbackServer();
    LoopbackServer(const LoopbackServer&) = delete;
    LoopbackServer& operator=(const LoopbackServer&) = delete;

    int port() const { return port_; }
    std::string url(const std::string& path) const { return "http://127.0.0.1:" + std::to_string(port_) + path; }
    /// The path asked for by each connection so far.
    std::vector<std::string> requests() const;

private:
    void serve(int client);

    Answer answer_;
    int socket_;
    int port_ = 0;
    mutable std::mutex mutex_;
    std::vector<std::string> requests_;
    std::vector<int> waiting_;
    std::thread thread_;
};

}  // namespace hw::test
