#include "cluster/secure_socket.hpp"

#include <fmt/core.h>
#include <netdb.h>
#include <sys/socket.h>

#include <array>
#include <charconv>
#include <map>
#include <random>
#include <thread>
#include <utility>
#include <zmq_addon.hpp>

#include "core/error.hpp"

namespace hw {
namespace {

/// The listener holds a connection that never finishes its handshake for this long.
constexpr int handshakeMs = 10'000;

void setLimits(zmq::socket_t& socket, std::int64_t mostBytes) {
    // ZeroMQ's limit counts what CURVE adds to a message, and applies to the handshake too.
    constexpr std::int64_t curveBytes = 33;
    constexpr std::int64_t handshakeBytes = 512;
    socket.set(zmq::sockopt::maxmsgsize, std::max(mostBytes + curveBytes, handshakeBytes));
    socket.set(zmq::sockopt::linger, 0);
    socket.set(zmq::sockopt::handshake_ivl, handshakeMs);
    // A peer that loses power closes nothing, and its connection would be kept for ever.
    socket.set(zmq::sockopt::tcp_keepalive, 1);
    socket.set(zmq::sockopt::tcp_keepalive_idle, 30);
    socket.set(zmq::sockopt::tcp_keepalive_intvl, 10);
    socket.set(zmq::sockopt::tcp_keepalive_cnt, 3);
}

/// A socket that takes both families reports an IPv4 peer in IPv6's form.
std::string plainAddress(std::string_view address) {
    constexpr std::string_view mapped = "::ffff:";
    return std::string(address.starts_with(mapped) ? address.substr(mapped.size()) : address);
}

std::string inNumbers(const sockaddr* address, socklen_t size) {
    std::array<char, NI_MAXHOST> text{};
    if (::getnameinfo(address, size, text.data(), text.size(), nullptr, 0, NI_NUMERICHOST) != 0) return {};
    return plainAddress(text.data());
}

std::string peerOfDescriptor(int descriptor) {
    sockaddr_storage storage{};
    auto* const address = reinterpret_cast<sockaddr*>(&storage);
    socklen_t size = sizeof storage;
    if (::getpeername(descriptor, address, &size) != 0 || address->sa_family == AF_UNIX) return {};
    return inNumbers(address, size);
}

std::string tcpEndpoint(const std::string& host, std::uint16_t port) {
    return "tcp://" + Address{host, port}.text();
}

InputError listeningError(const Address& address, int code) {
    const auto refusal = [&](std::string_view causeAndAdvice) {
        return InputError(fmt::format("Cannot listen for nodes on {}: {}", address.text(), causeAndAdvice));
    };
    if (code == EADDRINUSE) {
        return refusal(fmt::format(
            "port {} is in use, perhaps by another master. End that program, or choose another port with --listen.",
            address.port));
    }
    if (code == EACCES) return refusal("this user may not open that port. Choose one above 1023 with --listen.");
    if (code == ENODEV || code == EADDRNOTAVAIL)
        return refusal("that is not an address of this machine. Give one that is with --listen, or * for all.");
    return refusal(fmt::format("{}. Choose another address with --listen.", zmq_strerror(code)));
}

}  // namespace

SocketWatch::SocketWatch(zmq::context_t& context, zmq::socket_t& watched, int kinds)
    : watched_(watched), events_(context, zmq::socket_type::pair) {
    // A closed socket frees its name only some time later, so each watch has a new one.
    std::random_device random;
    const std::string endpoint = fmt::format("inproc://watch-{:x}-{:x}", random(), random());
    if (zmq_socket_monitor(watched.handle(), endpoint.c_str(), kinds) != 0) throw zmq::error_t();
    events_.set(zmq::sockopt::linger, 0);
    events_.set(zmq::sockopt::rcvhwm, 0);  // a full queue would block the I/O thread
    events_.connect(endpoint);
}

SocketWatch::~SocketWatch() {
    zmq_socket_monitor(watched_.handle(), nullptr, 0);
}

std::optional<SocketWatch::Event> SocketWatch::next() {
    std::vector<zmq::message_t> parts;
    try {
        if (!zmq::recv_multipart(events_, std::back_inserter(parts), zmq::recv_flags::dontwait)) return std::nullopt;
    } catch (const zmq::error_t& error) {
        if (error.num() != EINTR) throw;
        return std::nullopt;
    }
    if (parts.size() != 2 || parts[0].size() != 6) return std::nullopt;
    std::uint16_t kind = 0;
    std::int32_t value = 0;
    std::memcpy(&kind, parts[0].data(), sizeof kind);
    std::memcpy(&value, parts[0].data<char>() + sizeof kind, sizeof value);
    return Event{kind, value};
}

struct SecureListener::Parts {
    zmq::context_t context;
    zmq::socket_t zap{context, zmq::socket_type::rep};
    zmq::socket_t socket{context, zmq::socket_type::router};
    SocketWatch watch{context, socket,
                      ZMQ_EVENT_ACCEPTED | ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL | ZMQ_EVENT_DISCONNECTED};
    std::array<std::uint8_t, 32> admitted{};
    std::function<void(const std::string&)> onRefused;
    std::map<int, std::string> peers;  ///< by descriptor
    bool couldNotDecrypt = false;
    std::uint16_t port = 0;
    std::thread guard;

    /// Answers a request as ZeroMQ's RFC 27 lays it out.
    void checkKey() {
        std::vector<zmq::message_t> request;
        if (!zmq::recv_multipart(zap, std::back_inserter(request), zmq::recv_flags::dontwait)) return;
        request.resize(7);
        const bool known =
            request[5].to_string_view() == "CURVE" && request[6] == zmq::message_t(admitted.data(), admitted.size());
        const std::array<std::string_view, 6> reply{"1.0", request[1].to_string_view(), known ? "200" : "400"};
        std::vector<zmq::message_t> parts;
        parts.reserve(reply.size());
        for (const std::string_view part : reply) parts.emplace_back(part.data(), part.size());
        zmq::send_multipart(zap, parts);
        if (!known && onRefused) onRefused(plainAddress(request[3].to_string_view()));
    }

    /// A peer that expects another master never gets as far as the key check. Its failure names no connection, but
    /// the disconnection that follows at once does.
    void note(SocketWatch::Event event) {
        if (event.kind == ZMQ_EVENT_ACCEPTED) peers[event.value] = peerOfDescriptor(event.value);
        if (event.kind == ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL)
            couldNotDecrypt = event.value == ZMQ_PROTOCOL_ERROR_ZMTP_CRYPTOGRAPHIC;
        if (event.kind != ZMQ_EVENT_DISCONNECTED) return;
        if (std::exchange(couldNotDecrypt, false) && onRefused) onRefused(peers[event.value]);
        peers.erase(event.value);
    }

    void keepGuard() {
        while (true) {
            try {
                std::array items{zmq::pollitem_t{zap.handle(), 0, ZMQ_POLLIN, 0}, watch.pollItem()};
                zmq::poll(items);
                while (const auto event = watch.next()) note(*event);
                checkKey();
            } catch (const zmq::error_t& error) {
                if (error.num() != EINTR) return;
            }
        }
    }
};

SecureListener::SecureListener(const Address& address, const RoomKeys& keys, std::int64_t mostBytes,
                               std::function<void(const std::string& peer)> onRefused, int mostQueued)
    : parts_(std::make_unique<Parts>()) {
    parts_->onRefused = std::move(onRefused);
    zmq_z85_decode(parts_->admitted.data(), publicKeyOf(keys.node.secret).c_str());
    // With no handler bound, CURVE would admit anybody who knows the master's public key.
    parts_->zap.set(zmq::sockopt::linger, 0);
    parts_->zap.bind("inproc://zeromq.zap.01");

    // bind() takes numbers and the names of interfaces, but not those of hosts.
    const std::string host = address.host == "*" ? "*" : numericHost(address.host).value_or(address.host);
    zmq::socket_t& socket = parts_->socket;
    setLimits(socket, mostBytes);
    socket.set(zmq::sockopt::ipv6, host == "*" || host.find(':') != std::string::npos);
    socket.set(zmq::sockopt::sndhwm, mostQueued);
    socket.set(zmq::sockopt::backlog, 1024);
    socket.set(zmq::sockopt::zap_domain, "highwater");
    socket.set(zmq::sockopt::curve_server, true);
    socket.set(zmq::sockopt::curve_secretkey, keys.masterSecret);
    if (zmq_bind(socket.handle(), tcpEndpoint(host, address.port).c_str()) != 0)
        throw listeningError(address, zmq_errno());
    const std::string bound = socket.get(zmq::sockopt::last_endpoint);
    std::from_chars(bound.data() + bound.rfind(':') + 1, bound.data() + bound.size(), parts_->port);
    parts_->guard = std::thread([parts = parts_.get()] { parts->keepGuard(); });
}

SecureListener::~SecureListener() {
    // The watch is stopped first, as it cannot be once the context is shut down.
    zmq_socket_monitor(parts_->socket.handle(), nullptr, 0);
    parts_->context.shutdown();
    parts_->guard.join();
    // The socket goes before the key check does, so that nobody gets in between the two.
    parts_->socket.close();
}

zmq::socket_t& SecureListener::socket() {
    return parts_->socket;
}

std::uint16_t SecureListener::port() const {
    return parts_->port;
}

zmq::socket_t secureDealer(zmq::context_t& context, const NodeKey& key, std::int64_t mostBytes) {
    zmq::socket_t socket(context, zmq::socket_type::dealer);
    setLimits(socket, mostBytes);
    socket.set(zmq::sockopt::ipv6, true);
    socket.set(zmq::sockopt::curve_serverkey, key.masterPublic);
    socket.set(zmq::sockopt::curve_publickey, publicKeyOf(key.secret));
    socket.set(zmq::sockopt::curve_secretkey, key.secret);
    return socket;
}

std::string endpointOf(const Address& address) {
    return tcpEndpoint(numericHost(address.host).value_or(address.host), address.port);
}

std::optional<std::string> numericHost(const std::string& host) {
    addrinfo wanted{};
    wanted.ai_socktype = SOCK_STREAM;
    addrinfo* found = nullptr;
    if (::getaddrinfo(host.c_str(), nullptr, &wanted, &found) != 0) return std::nullopt;
    const std::unique_ptr<addrinfo, decltype(&::freeaddrinfo)> owner(found, ::freeaddrinfo);
    const addrinfo* best = found;
    while (best != nullptr && best->ai_family != AF_INET) best = best->ai_next;
    if (best == nullptr) best = found;
    return inNumbers(best->ai_addr, best->ai_addrlen);
}

std::string peerOf(zmq::message_t& message) {
    const char* const address = zmq_msg_gets(message.handle(), "Peer-Address");
    return address != nullptr ? plainAddress(address) : std::string();
}

}  // namespace hw
