#include "tablet/https_server.hpp"

#include <fmt/core.h>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/core/tcp_stream.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <boost/beast/ssl/ssl_stream.hpp>
#include <mutex>
#include <set>
#include <thread>

#include "core/error.hpp"

namespace hw {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace http = beast::http;
using asio::ip::tcp;
using Error = beast::error_code;

/// Counts the open connections. One may be let go on any thread.
class Census {
public:
    bool enter(const std::string& peer) {
        const std::lock_guard lock(mutex_);
        if (open_.size() >= HttpsServer::mostConnections || open_.count(peer) >= HttpsServer::mostFromOneAddress)
            return false;
        open_.insert(peer);
        return true;
    }
    void leave(const std::string& peer) {
        const std::lock_guard lock(mutex_);
        open_.erase(open_.find(peer));
    }

private:
    std::mutex mutex_;
    std::multiset<std::string> open_;
};

class Connection : public std::enable_shared_from_this<Connection> {
public:
    Connection(tcp::socket socket, asio::ssl::context& tls, std::string peer, Census& census,
               const HttpsServer::Gate& gate)
        : stream_(std::move(socket), tls), peer_(std::move(peer)), census_(census), gate_(gate) {}
    ~Connection() { census_.leave(peer_); }
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;

    void start() {
        allow(HttpsServer::handshakeSeconds);
        stream_.async_handshake(asio::ssl::stream_base::server, [self = shared_from_this()](Error error) {
            if (!error) self->readHeader();
        });
    }

private:
    /// One type for every step, since Beast is compiled again for each.
    using Next = std::function<void(Error, std::size_t)>;
    Next then(void (Connection::*step)(Error)) {
        return [self = shared_from_this(), step](Error error, std::size_t) { (*self.*step)(error); };
    }

    void allow(int seconds) { beast::get_lowest_layer(stream_).expires_after(std::chrono::seconds(seconds)); }

    void readHeader() {
        allow(HttpsServer::idleSeconds);
        parser_.emplace();
        parser_->header_limit(HttpsServer::mostHeaderBytes);
        parser_->body_limit(std::numeric_limits<std::uint64_t>::max());
        http::async_read_header(stream_, buffer_, *parser_, then(&Connection::admit));
    }

    /// Whether there was an error, which it has then seen to.
    bool failed(Error error) {
        if (error == http::error::header_limit || error == http::error::buffer_overflow) {
            send({431, "The request's header is too large."});
        } else if (error && error != http::error::end_of_stream &&
                   error.category() == Error(http::error::bad_version).category()) {
            send({400, "The request is not HTTP/1.1."});
        }
        return static_cast<bool>(error);
    }

    void admit(Error error) {
        if (failed(error)) return;
        const auto& header = parser_->get();
        const std::string authorization(header[http::field::authorization]);
        constexpr std::string_view scheme = "Bearer ";
        auto verdict = gate_({std::string(header.method_string()), std::string(header.target()),
                              authorization.starts_with(scheme) ? authorization.substr(scheme.size()) : "", peer_});
        if (auto* answer = std::get_if<HttpResponse>(&verdict)) return send(std::move(*answer));
        admitted_ = std::get<HttpsServer::Admitted>(std::move(verdict));
        if (parser_->chunked()) return send({411, "The request must state its length."});
        if (parser_->content_length().value_or(0) > admitted_.mostBodyBytes)
            return send({413, fmt::format("This request may have {} bytes at most.", admitted_.mostBodyBytes)});
        http::async_read(stream_, buffer_, *parser_, then(&Connection::handle));
    }

    void handle(Error error) {
        if (failed(error)) return;
        std::exchange(admitted_, {})
            .handle(std::move(parser_->get().body()), [self = shared_from_this()](HttpResponse response) {
                asio::post(self->stream_.get_executor(),
                           [self, answer = std::move(response)]() mutable { self->send(std::move(answer)); });
            });
    }

    void send(HttpResponse answer) {
        response_ = {};
        response_.result(answer.status);
        response_.keep_alive(parser_->is_done() && parser_->keep_alive());
        response_.set(http::field::content_type, answer.type);
        response_.set(http::field::cache_control, "no-store");
        response_.set("Content-Security-Policy", answer.policy);
        response_.set("X-Content-Type-Options", "nosniff");
        response_.set("Referrer-Policy", "no-referrer");
        if (answer.deflated) response_.set(http::field::content_encoding, "deflate");
        if (answer.status == 429) response_.set(http::field::retry_after, "1");
        response_.body() = std::move(answer.body);
        response_.content_length(response_.body().size());
        if (parser_->is_header_done() && parser_->get().method() == http::verb::head) response_.body().clear();
        allow(HttpsServer::idleSeconds);
        http::async_write(stream_, response_, then(&Connection::goOn));
    }

    void goOn(Error error) {
        if (error) return;
        if (response_.keep_alive()) return readHeader();
        allow(1);
        discard({});
    }

    /// To close with the request unread would reset the connection, and the client might never see the refusal.
    void discard(Error error) {
        buffer_.clear();
        if (!error && !parser_->is_done())
            beast::get_lowest_layer(stream_).async_read_some(buffer_.prepare(buffer_.max_size()),
                                                             then(&Connection::discard));
    }

    beast::ssl_stream<beast::tcp_stream> stream_;
    std::string peer_;
    Census& census_;
    const HttpsServer::Gate& gate_;
    beast::flat_buffer buffer_{64 << 10};
    std::optional<http::request_parser<http::string_body>> parser_;
    HttpsServer::Admitted admitted_;
    http::response<http::string_body> response_;
};

}  // namespace

struct HttpsServer::Parts {
    void accept() {
        acceptor.async_accept([this](Error error, tcp::socket socket) {
            if (error) {
                // Such as being out of descriptors, which trying again at once would not mend.
                pause.expires_after(std::chrono::milliseconds(100));
                return pause.async_wait([this](Error) { accept(); });
            }
            socket.set_option(tcp::no_delay(true), error);
            const std::string peer = socket.remote_endpoint(error).address().to_string();
            accept();
            if (!error && census.enter(peer))
                std::make_shared<Connection>(std::move(socket), tls, peer, census, gate)->start();
        });
    }

    void run() {
        while (!io.stopped()) {
            try {
                io.run();
            } catch (const std::exception&) {
                // It cost one connection, which its client will make again.
            }
        }
    }

    Gate gate;
    Census census;
    asio::ssl::context tls{asio::ssl::context::tls_server};
    asio::io_context io{1};
    tcp::acceptor acceptor{io};
    asio::steady_timer pause{io};
    std::uint16_t port = 0;
    std::jthread thread;
};

HttpsServer::HttpsServer(const Address& address, const Certificate& certificate, Gate gate)
    : parts_(std::make_unique<Parts>()) {
    Parts& parts = *parts_;
    parts.gate = std::move(gate);
    SSL_CTX_set_min_proto_version(parts.tls.native_handle(), TLS1_2_VERSION);
    try {
        parts.tls.use_certificate_chain(asio::buffer(certificate.chain));
        parts.tls.use_private_key(asio::buffer(certificate.key), asio::ssl::context::pem);
    } catch (const boost::system::system_error& error) {
        throw InputError(fmt::format("The certificate cannot be used: {}.", error.code().message()));
    }
    try {
        const std::string host = address.host == "*"           ? "0.0.0.0"
                                 : address.host == "localhost" ? "127.0.0.1"
                                                               : address.host;
        const tcp::endpoint endpoint =
            *tcp::resolver(parts.io).resolve(host, std::to_string(address.port), tcp::resolver::passive).begin();
        parts.acceptor = tcp::acceptor(parts.io, endpoint);
    } catch (const boost::system::system_error& error) {
        throw InputError(fmt::format("Tablets cannot be served on {}: {}. Give --serve another address or port.",
                                     address.text(), error.code().message()));
    }
    // Nodes and ssh are started from this process, and must not inherit the port.
    fcntl(parts.acceptor.native_handle(), F_SETFD, FD_CLOEXEC);
    parts.port = parts.acceptor.local_endpoint().port();
    parts.accept();
    parts.thread = std::jthread([&parts] { parts.run(); });
}

HttpsServer::~HttpsServer() {
    stop();
}

std::uint16_t HttpsServer::port() const {
    return parts_->port;
}

void HttpsServer::stop() {
    parts_->io.stop();
    parts_->thread = {};
}

}  // namespace hw
