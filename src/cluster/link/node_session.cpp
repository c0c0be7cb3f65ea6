#include "cluster/link/node_session.hpp"

#include <fmt/core.h>

#include <utility>

#include "cluster/link/socket_io.hpp"
#include "core/text.hpp"

namespace hw {
namespace {

using timing::milliseconds;

constexpr milliseconds shortRest{200};
constexpr milliseconds restAfterRefusal{1000};
/// A new socket asks at once, where TCP would wait twice as long after each try.
constexpr milliseconds mostDialling{1500};

constexpr std::string_view keyAdvice =
    "Copy node.key from the master's configuration folder, or start the nodes with highwater launch.";

}  // namespace

NodeSession::NodeSession(Address master, std::string name, NodeKey key)
    : master_(std::move(master)), key_(std::move(key)), hello_{std::move(name), newInstance(), 0} {
    // A key that cannot be used throws here, on the caller's thread.
    secureDealer(context_, key_, message::mostBytesToNode);
    waitFor("");
}

NodeSession::~NodeSession() {
    if (stage_ != Stage::Seated) return;
    send(message::Goodbye{});
    socket_.set(zmq::sockopt::linger, goodbyeLingerMs);
}

bool NodeSession::wantsToConnect() const {
    return stage_ == Stage::Resting && now() >= restUntil_;
}

void NodeSession::connect(const std::optional<std::string>& host) {
    if (!host) {
        waitFor("no host of that name is known. Check --master.");
        return hangUp(restAfterRefusal);
    }
    try {
        socket_ = secureDealer(context_, key_, message::mostBytesToNode);
        socket_.set(zmq::sockopt::reconnect_ivl, 60'000);  // never in effect: each try has a new socket
        watch_.emplace(context_, socket_, ZMQ_EVENT_ALL);
        socket_.connect(endpointOf({*host, master_.port}));
        descriptor_ = socket_.get(zmq::sockopt::fd);
    } catch (const zmq::error_t& error) {
        waitFor(fmt::format("no connection can be made ({}).", error.what()));
        return hangUp(restAfterRefusal);
    }
    stage_ = Stage::Dialling;
    heardAt_ = now();
    ++hello_.attempt;
    send(hello_);
}

void NodeSession::hangUp(timing::Duration rest) {
    watch_.reset();
    socket_.close();
    descriptor_ = -1;
    stage_ = Stage::Resting;
    restUntil_ = now() + rest;
    untaken_.reset();
}

void NodeSession::send(const message::ToMaster& message) {
    sendPart(socket_, message::forMaster(message));
    sentAt_ = now();
}

void NodeSession::tick() {
    awake_.advance(timing::Clock::now());
    while (watch_) {
        const auto event = watch_->next();
        hearAll();  // what came before a disconnection counts
        if (!event || !watch_) break;
        note(*event);
    }
    if (stage_ == Stage::Resting) return;
    if (now() - heardAt_ > (stage_ == Stage::Dialling ? mostDialling : timing::silentMaster)) {
        cutHandshakes_ = 0;
        waitFor(stage_ == Stage::Dialling ? "its host does not answer. Check the network and any firewall."
                                          : "it does not answer.");
        hangUp({});
    } else if (now() - sentAt_ >= timing::heartbeat) {
        if (stage_ == Stage::Seated) send(message::Heartbeat{});
        if (stage_ == Stage::Asking) send(hello_);
    }
}

void NodeSession::note(SocketWatch::Event event) {
    switch (event.kind) {
        case ZMQ_EVENT_CONNECTED:
        case ZMQ_EVENT_HANDSHAKE_SUCCEEDED:
            stage_ = std::max(stage_, event.kind == ZMQ_EVENT_CONNECTED ? Stage::Handshaking : Stage::Asking);
            if (stage_ >= Stage::Asking) cutHandshakes_ = 0;
            heardAt_ = now();
            return;
        case ZMQ_EVENT_HANDSHAKE_FAILED_AUTH:
            refusedFor(fmt::format("it does not know this node's key. {}", keyAdvice));
            return hangUp(restAfterRefusal);
        case ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL:
        case ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL:
            // A master that cannot decrypt the greeting just hangs up. So does one that is ending, but only once.
            if (++cutHandshakes_ < 3) return hangUp(shortRest);
            refusedFor(fmt::format(
                "this node's key is for another master, or that port is another program's or a broken tunnel's. {}",
                keyAdvice));
            return hangUp(restAfterRefusal);
        case ZMQ_EVENT_DISCONNECTED:
            return loseMaster("the connection closed.");
        case ZMQ_EVENT_CONNECT_RETRIED:
            cutHandshakes_ = 0;
            return loseMaster(whyGone_);
        default:
            return;
    }
}

bool NodeSession::hearAll() {
    constexpr int mostAtOnce = 1000;
    zmq::message_t message;
    for (int count = 0; count < mostAtOnce; ++count) {
        if (stage_ == Stage::Resting || !receiveSingle(socket_, message)) return true;
        heardAt_ = now();
        hear(message.to_string_view());
    }
    return false;
}

void NodeSession::hear(std::string_view bytes) {
    try {
        std::visit([&](auto&& body) { hear(std::forward<decltype(body)>(body)); }, message::fromMaster(bytes));
    } catch (const message::OtherVersion& other) {
        refusedFor(
            fmt::format("it speaks protocol version {}, and this node version {}. Install the same Highwater "
                        "on both.",
                        other.version, protocolVersion));
        hangUp(restAfterRefusal);
    } catch (const MalformedMessage& error) {
        cannotRead(error.what());
    }
}

void NodeSession::cannotRead(std::string_view cause) {
    if (stage_ != Stage::Seated) return waitFor("what answers there is not a master's frame lock. Check the port.");
    // The node keeps its place, and nobody waits for it until a frame can be read.
    const std::string text = fmt::format("A frame from the master at {} cannot be read: {}.", master_.text(), cause);
    standing_.joined = false;
    standing_.waitingFor = text;
    untaken_.reset();
    send(message::Error{text});
    send(message::Report{0, {.activity = "Waiting for a frame that can be read"}});
}

void NodeSession::hear(const message::Welcome& welcome) {
    if (welcome.instance != masterInstance_) newest_ = presented_ = 0;
    masterInstance_ = welcome.instance;
    stage_ = Stage::Seated;
    standing_ = {.joined = true, .data = {master_.host, welcome.dataPort}};
    if (const auto error = std::exchange(unsentError_, std::nullopt)) reportError(*error);
}

void NodeSession::hear(const message::Refusal& refusal) {
    stage_ = Stage::Asking;
    refusal.isFault ? refusedFor(printable(refusal.cause)) : waitFor(printable(refusal.cause));
}

void NodeSession::hear(WallFrame frame) {
    if (stage_ != Stage::Seated) return;
    standing_.joined = true;
    standing_.waitingFor.clear();
    newest_ = frame.number;
    untaken_ = std::move(frame);
}

void NodeSession::hear(message::Present present) {
    if (stage_ == Stage::Seated) presented_ = present.frame;
}

void NodeSession::hear(message::Dropped) {
    waitFor("it dropped this node, which is joining again.");
    hangUp({});
}

void NodeSession::hear(message::Goodbye) {
    loseMaster("it has ended.");
}

void NodeSession::loseMaster(std::string_view why) {
    whyGone_ = why;
    waitFor(why);
    hangUp(shortRest);
}

void NodeSession::waitFor(std::string_view why) {
    standing_.joined = standing_.refused = false;
    standing_.waitingFor =
        fmt::format("Waiting for the master at {}{}{}", master_.text(), why.empty() ? "." : ": ", why);
}

void NodeSession::refusedFor(std::string_view cause) {
    standing_.joined = false;
    standing_.refused = true;
    standing_.waitingFor = fmt::format("Refused by the master at {}: {}", master_.text(), cause);
}

std::optional<WallFrame> NodeSession::takeFrame() {
    if (untaken_) takenFrom_ = masterInstance_;
    return std::exchange(untaken_, std::nullopt);
}

void NodeSession::report(std::uint64_t frame, const NodeReport& report) {
    const bool isThisMasters = takenFrom_ == masterInstance_;
    if (stage_ != Stage::Seated || (report.drawn && !isThisMasters)) return;
    send(message::Report{isThisMasters ? frame : 0, report});
    reportedOn_ = hello_.attempt;
}

std::optional<bool> NodeSession::wordOn(std::uint64_t frame) const {
    if (takenFrom_ != masterInstance_) return false;
    if (presented_ == frame) return true;
    if (!standing_.joined || reportedOn_ != hello_.attempt || newest_ != frame) return false;
    return std::nullopt;
}

void NodeSession::reportError(const std::string& text) {
    if (stage_ == Stage::Seated) return send(message::Error{text});
    unsentError_ = text;
}

}  // namespace hw
