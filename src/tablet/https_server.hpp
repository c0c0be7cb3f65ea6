#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <variant>

#include "cluster/address.hpp"
#include "tablet/certificate.hpp"

namespace hw {

struct HttpRequest {
    std::string method;
    std::string target;
    std::string bearer;  ///< from the Authorization header
    std::string peer;    ///< its address
};

struct HttpResponse {
    int status = 200;
    std::string body;
    std::string type = "text/plain; charset=utf-8";
    std::string policy = "default-src 'none'; frame-ancestors 'none'";  ///< its content security policy
    bool deflated = false;  ///< the body is a zlib stream, which the browser undoes
};

/// HTTP/1.1 over TLS, on one thread of its own, which no client can hold up.
class HttpsServer {
public:
    static constexpr std::size_t mostHeaderBytes = 8 << 10;
    static constexpr std::size_t mostConnections = 256;
    static constexpr std::size_t mostFromOneAddress = 64;
    static constexpr int handshakeSeconds = 10;
    /// For a request to arrive whole, and for its answer to be taken.
    static constexpr int idleSeconds = 20;

    /// Call it once, on any thread, before the server is destroyed; or drop it, which closes the connection.
    using Respond = std::function<void(HttpResponse)>;
    /// How to go on with a request that has been let in.
    struct Admitted {
        std::size_t mostBodyBytes = 0;
        std::function<void(std::string body, const Respond&)> handle;
    };
    /// Called on the server's thread with the header alone, so that a refusal costs no reading. Neither it nor `handle`
    /// may wait.
    using Gate = std::function<std::variant<HttpResponse, Admitted>(const HttpRequest&)>;

    /// Throws InputError if it cannot listen there.
    HttpsServer(const Address& address, const Certificate& certificate, Gate gate);
    ~HttpsServer();

    std::uint16_t port() const;
    /// Nothing is called after this.
    void stop();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace hw
