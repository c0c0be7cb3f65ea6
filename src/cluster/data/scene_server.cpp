#include "cluster/data/scene_server.hpp"

#include <fmt/core.h>

#include <array>
#include <atomic>
#include <zmq_addon.hpp>

#include "cluster/data/answer_makers.hpp"
#include "cluster/data/layers.hpp"
#include "cluster/data/layout_data.hpp"
#include "cluster/data/markup_data.hpp"
#include "cluster/data/places_data.hpp"
#include "cluster/data/socket_bell.hpp"
#include "cluster/secure_socket.hpp"
#include "core/process.hpp"

namespace hw {
namespace {

/// For one node: of requests that wait for their answers, and of replies that wait to be sent.
constexpr std::size_t mostQueued = 2 * mostInFlight;
constexpr std::size_t mostBeingMade = 8192;

/// What is on offer, each in a catalogue that is replaced by itself.
enum Subject : std::uint8_t { ofScene, ofLayout, ofPlaces, ofMarkup };
constexpr std::array subjectNames{"that scene", "that layout", "those places", "those marks"};

Subject subjectOf(Question::Kind kind) {
    using Kind = Question::Kind;
    if (kind == Kind::Places) return ofPlaces;
    if (kind == Kind::Markup) return ofMarkup;
    return kind == Kind::Layout || kind == Kind::Warp || kind == Kind::Mask ? ofLayout : ofScene;
}

}  // namespace

struct SceneServer::Parts {
    struct Asker {
        std::string peer;
        std::uint64_t number = 0;
        std::uint32_t chunk = 0;

        bool operator==(const Asker&) const = default;
    };

    Parts(const Address& address, const RoomKeys& keys) : listener(address, keys, mostRequestBytes, {}, mostQueued) {
        listener.socket().set(zmq::sockopt::router_mandatory, true);
        thread = std::thread([this] { serve(); });
    }

    ~Parts() {
        stopping = true;
        bell.ring();
        thread.join();
    }

    void serve() {
        lowerThreadPriority();
        while (!stopping) {
            try {
                for (const AnswerMakers::Made& made : makers.take()) deliver(made);
                answers.trim(AnswerCache::Clock::now());
                std::vector<zmq::message_t> message;
                if (zmq::recv_multipart(listener.socket(), std::back_inserter(message), zmq::recv_flags::dontwait)) {
                    receive(message);
                } else {
                    bell.wait(listener.socket(), std::chrono::seconds(10));
                }
            } catch (const zmq::error_t&) {
                continue;  // a signal came
            }
        }
    }

    void receive(const std::vector<zmq::message_t>& message) {
        count(&Traffic::requests);
        const std::string_view bytes = message.back().to_string_view();
        Asker asker{message[0].to_string(), DataRequest::numberIn(bytes)};
        try {
            demand(message.size() == 2, "it is in several parts");
            const DataRequest request = DataRequest::decode(bytes);
            asker.chunk = request.chunk;
            if (auto reply = answer(asker, request.question)) send(asker, std::move(*reply));
        } catch (const MalformedMessage& error) {
            send(asker, DataReply::refusal(fmt::format("the request is not understood: {}.", error.what())));
        }
    }

    /// Nothing if it will be sent once it is made.
    std::optional<DataReply> answer(const Asker& asker, const Question& question) {
        const DataReply later{.status = DataReply::Status::Later};
        const std::shared_ptr<const Catalogue> catalogue = catalogueFor(question.kind);
        if (!catalogue) return later;
        if (catalogue->find(question) == nullptr) {
            return DataReply::refusal(
                fmt::format("it no longer offers {}.", subjectNames.at(subjectOf(question.kind))));
        }
        const std::string key = question.bytes();
        if (const auto held = answers.find(key, AnswerCache::Clock::now())) return held->chunk(asker.chunk);

        const auto begun = beingMade.find(key);
        if (begun != beingMade.end() && std::ranges::count(begun->second, asker) > 0) return later;
        if (beingMade.size() >= mostBeingMade || waitingOf[asker.peer] >= mostQueued) return later;
        if (begun == beingMade.end()) makers.start(catalogue, question);
        beingMade[key].push_back(asker);
        ++waitingOf[asker.peer];
        return std::nullopt;
    }

    void deliver(const AnswerMakers::Made& made) {
        count(&Traffic::answersMade);
        // A failure is not kept, as the file may come back.
        if (made.answer) answers.add(made.key, made.answer, AnswerCache::Clock::now());
        const auto askers = beingMade.extract(made.key);
        for (const Asker& asker : askers.mapped()) {
            if (--waitingOf[asker.peer] == 0) waitingOf.erase(asker.peer);
            send(asker, made.answer ? made.answer->chunk(asker.chunk) : DataReply::refusal(made.failure));
        }
    }

    void send(const Asker& asker, DataReply reply) {
        reply.number = asker.number;
        const std::string bytes = reply.encode();
        const auto sendPart = [&](const std::string& part, int flags) {
            while (zmq_send(listener.socket().handle(), part.data(), part.size(), flags | ZMQ_DONTWAIT) < 0) {
                if (zmq_errno() != EINTR) return false;
            }
            return true;
        };
        if (sendPart(asker.peer, ZMQ_SNDMORE) && sendPart(bytes, 0)) {
            count(&Traffic::bytesSent, bytes.size());
        } else {
            count(&Traffic::repliesUnsent);
        }
    }

    void count(std::uint64_t Traffic::*figure, std::uint64_t amount = 1) {
        const std::lock_guard lock(mutex);
        traffic.*figure += amount;
    }

    std::shared_ptr<const Catalogue> catalogueFor(Question::Kind kind) {
        const std::lock_guard lock(mutex);
        return catalogues.at(subjectOf(kind));
    }

    /// The old one goes after the lock is let go, as it may be the last to hold a scene.
    void replace(Subject subject, std::shared_ptr<const Catalogue> next) {
        const std::lock_guard lock(mutex);
        catalogues.at(subject).swap(next);
    }

    std::mutex offering;
    const Scene* scene = nullptr;  ///< kept by its catalogue
    std::uint64_t sceneVersion = 0;
    ProjectorIds projectorIds;

    std::mutex mutex;
    std::array<std::shared_ptr<const Catalogue>, subjectNames.size()> catalogues;
    Traffic traffic;

    // These belong to the socket's thread.
    SecureListener listener;
    AnswerCache answers;
    std::unordered_map<std::string, std::vector<Asker>> beingMade;
    std::unordered_map<std::string, std::size_t> waitingOf;

    SocketBell bell;
    AnswerMakers makers{[this] { bell.ring(); }};
    std::atomic<bool> stopping = false;
    std::thread thread;
};

SceneServer::SceneServer(const Address& address, const RoomKeys& keys)
    : parts_(std::make_unique<Parts>(address, keys)) {}

SceneServer::~SceneServer() = default;

std::uint16_t SceneServer::port() const {
    return parts_->listener.port();
}

SceneServer::Traffic SceneServer::traffic() const {
    const std::lock_guard lock(parts_->mutex);
    return parts_->traffic;
}

std::uint64_t SceneServer::offer(std::shared_ptr<const Scene> scene) {
    const std::lock_guard lock(parts_->offering);
    const Scene& offered = *scene;
    if (&offered == parts_->scene) return parts_->sceneVersion;
    const auto catalogue = std::make_shared<Catalogue>(std::move(scene));
    parts_->sceneVersion = offerScene(offered, *catalogue);
    parts_->scene = &offered;
    parts_->replace(ofScene, catalogue);
    return parts_->sceneVersion;
}

std::uint64_t SceneServer::offer(const Layout& layout) {
    const std::lock_guard lock(parts_->offering);
    const auto copy = std::make_shared<const Layout>(layout);
    const auto catalogue = std::make_shared<Catalogue>(copy);
    const std::uint64_t version = offerLayout(*copy, *catalogue, parts_->projectorIds);
    parts_->replace(ofLayout, catalogue);
    return version;
}

std::uint64_t SceneServer::offer(std::span<const Place> places) {
    const auto catalogue = std::make_shared<Catalogue>(nullptr);
    const std::uint64_t version = offerPlaces(places, *catalogue);
    parts_->replace(ofPlaces, catalogue);
    return version;
}

std::uint64_t SceneServer::offer(const Markup& markup) {
    const auto catalogue = std::make_shared<Catalogue>(nullptr);
    const std::uint64_t version = offerMarkup(markup, *catalogue);
    parts_->replace(ofMarkup, catalogue);
    return version;
}

}  // namespace hw
