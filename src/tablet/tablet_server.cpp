#include "tablet/tablet_server.hpp"

#include <fmt/core.h>
#include <tbb/concurrent_queue.h>

#include <map>
#include <thread>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/process.hpp"
#include "tablet/page.hpp"
#include "tablet/reports.hpp"
#include "tablet/viewer/briefs.hpp"
#include "tablet/viewer/ground_tile.hpp"
#include "tablet/viewer/water_frame.hpp"

namespace hw {
namespace {

using Clock = Devices::Clock;
using Admitted = HttpsServer::Admitted;

HttpResponse jsonResponse(const Json& value) {
    return {200, textOf(value), "application/json"};
}

HttpResponse attempt(const std::function<HttpResponse()>& work) {
    try {
        return work();
    } catch (const InputError& error) {
        return {400, error.what()};
    } catch (const std::exception& error) {
        return {500, error.what()};
    }
}

/// A thread that does one route's work in turn. What is left at the end is dropped.
class Worker {
public:
    explicit Worker(bool yields)
        : thread_([this, yields](const std::stop_token& stop) {
              if (yields) lowerThreadPriority();
              for (std::function<void()> job; !stop.stop_requested(); job = nullptr) {
                  jobs_.pop(job);
                  if (job) job();
              }
          }) {}
    ~Worker() {
        thread_.request_stop();
        jobs_.push(nullptr);
    }
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    void add(std::function<void()> job) { jobs_.push(std::move(job)); }

private:
    tbb::concurrent_bounded_queue<std::function<void()>> jobs_;
    std::jthread thread_;
};

std::string nameInLink(const ServeOptions& options) {
    if (!options.name.empty()) return options.name;
    const std::string& host = options.listen.host;
    if (host != "*" && host != "0.0.0.0" && host != "::") return host;
    const std::vector<std::string> addresses = ownAddresses();
    return addresses.empty() ? "127.0.0.1" : addresses.front();
}

}  // namespace

struct TabletServer::Parts {
    /// In the order of Device::waiting.
    struct Route {
        const char* target;
        std::size_t mostBytes;
        int mostWaiting;
        HttpResponse (Parts::*serve)(Device&, std::string);
    };

    Parts(const ServeOptions& options, Workshop& shared, MakePainter make,
          std::function<void(const std::string&)> onEvent)
        : workshop(shared),
          makePainter(std::move(make)),
          host(nameInLink(options)),
          devices(shared, std::move(onEvent)) {}
    ~Parts() {
        if (server) server->stop();
    }
    Parts(const Parts&) = delete;
    Parts& operator=(const Parts&) = delete;

    Show shown() const {
        const std::lock_guard lock(mutex);
        return show;
    }

    /// A painter that fails may have lost its GPU, so the next request gets a new one.
    template <class Work>
    std::invoke_result_t<Work, PanePainter&> withPainter(std::unique_ptr<PanePainter>& kept, const Work& work) const {
        if (!kept) kept = makePainter();
        try {
            return work(*kept);
        } catch (const InputError&) {
            throw;
        } catch (const std::exception&) {
            kept.reset();
            throw;
        }
    }

    HttpResponse frame(Device& device, std::string body) {
        const FrameRequest request = FrameRequest::read(std::move(body));
        devices.note(device, request, Clock::now());
        return withPainter(painter, [&](PanePainter& ready) -> HttpResponse {
            return {200, device.feed.answer(request, workshop, shown(), ready), "application/octet-stream"};
        });
    }

    /// The picture is in memory for as long as this takes, and nowhere else.
    HttpResponse sighting(Device& device, std::string body) {  // NOLINT(performance-unnecessary-value-param)
        GreyPicture picture = greyFromJpeg(body);
        const glm::ivec2 size = picture.size;
        // A turned tablet has the same lens, but a picture of another shape is from another camera.
        const glm::ivec2 sides(std::max(size.x, size.y), std::min(size.x, size.y));
        if (std::exchange(device.cameraSides, sides) != sides) device.focal = {};
        if (!finder) finder = std::make_unique<TagFinder>();
        const std::vector<SeenTag> seen = finder->find(std::move(picture));
        std::unique_lock lock(mutex);
        const auto known = spots;
        lock.unlock();
        const auto found = locateCamera(seen, size, *known, device.focal);
        if (!found) return jsonResponse({{"found", false}});
        device.focal = found->focal;
        return jsonResponse({{"found", true},
                             {"position", jsonOf(found->pose.position)},
                             {"axes", jsonOf(found->pose.roomFromCamera)},
                             {"focal", found->focal.length},
                             {"tags", found->tags},
                             {"error", found->errorPixels},
                             {"floor", found->byFloorMarker}});
    }

    HttpResponse act(Device& device, std::string body) {
        constexpr std::size_t mostCommands = 64;
        const ActOutcome outcome = carryOutAct(std::move(body), workshop, device.owner.person, shown().room);
        const std::lock_guard lock(mutex);
        if (outcome.command && !show.mayDrive) return {409, "The operator has not allowed tablets to drive."};
        if (outcome.ask && !show.mayChange) return {409, "The operator has not allowed what-ifs from here."};
        if (outcome.ask && asks.size() < mostCommands) asks.push_back(*outcome.ask);
        if (outcome.command && commands.size() < mostCommands) commands.push_back(*outcome.command);
        return jsonResponse({{"say", outcome.say}});
    }

    /// Has `serve` answer a browser that draws the scene itself, once there is one.
    template <class Serve>
    HttpResponse explore(Device& device, std::string body, const Serve& serve) {
        const JsonValue request = parseRequest(std::move(body));
        const Workshop::Stage stage = workshop.stage();
        device.exploring = true;
        return stage.scene ? serve(request, stage) : HttpResponse{503, "The scene is still being opened."};
    }

    HttpResponse view(Device& device, std::string body) {
        return explore(device, std::move(body), [&](const JsonValue& request, const Workshop::Stage& stage) {
            return jsonResponse(briefs.answer(request, stage, shown()));
        });
    }

    HttpResponse tile(Device& device, std::string body) {
        return explore(device, std::move(body), [](const JsonValue& request, const Workshop::Stage& stage) {
            return groundTile(request, *stage.scene);
        });
    }

    HttpResponse water(Device& device, std::string body) {
        return explore(device, std::move(body), [&](const JsonValue& request, const Workshop::Stage& stage) {
            return withPainter(waterPainter, [&](PanePainter& ready) { return waterFrame(request, stage, ready); });
        });
    }

    std::variant<HttpResponse, Admitted> admitStranger(const HttpRequest& request) {
        constexpr std::size_t mostAddresses = 4096;
        if (strangers.size() > mostAddresses) strangers.clear();
        if (!strangers.try_emplace(request.peer, strangersPerSecond, 4 * strangersPerSecond)
                 .first->second.takeOne(Clock::now()))
            return HttpResponse{429, "Too many requests."};
        const bool isPage = request.target == "/" || request.target.starts_with("/?");
        if (isPage && (request.method == "GET" || request.method == "HEAD")) return page;
        if (devices.wasRemoved(request.bearer)) return HttpResponse{403, "The operator has removed this device."};
        if (request.target != "/api/join" || request.method != "POST" ||
            !isSameSecret(request.bearer, devices.secret()))
            return HttpResponse{401, "Scan the QR code to join."};
        return Admitted{
            mostJsonBytes, [this, request](std::string body, const HttpsServer::Respond& respond) {
                respond(attempt([&] {
                    const auto device =
                        devices.join(request.bearer, readDeviceName(std::move(body)), request.peer, Clock::now());
                    return device ? jsonResponse({{"token", device->token}})
                                  : HttpResponse{
                                        503, fmt::format(
                                                 "The room is full, with {} devices. Ask the operator to remove one.",
                                                 Devices::most)};
                }));
            }};
    }

    std::variant<HttpResponse, Admitted> admit(const HttpRequest& request) {
        static constexpr std::array<Route, 6> routes{{{"/api/frame", mostJsonBytes, 2, &Parts::frame},
                                                      {"/api/sighting", mostJpegBytes, 1, &Parts::sighting},
                                                      {"/api/act", mostJsonBytes, 8, &Parts::act},
                                                      {"/api/view", mostJsonBytes, 4, &Parts::view},
                                                      {"/api/tile", mostJsonBytes, 4, &Parts::tile},
                                                      {"/api/water", mostJsonBytes, 1, &Parts::water}}};
        const std::shared_ptr<Device> device = devices.find(request.bearer, request.peer, Clock::now());
        if (!device) return admitStranger(request);
        if (!device->requests.takeOne(Clock::now())) return HttpResponse{429, "Too many requests."};
        const std::size_t index =
            std::ranges::find_if(routes, [&](const Route& each) { return request.target == each.target; }) -
            routes.begin();
        if (index == routes.size() || request.method != "POST") return HttpResponse{404, "There is no such route."};
        return Admitted{routes[index].mostBytes,
                        [this, device, index](std::string body, const HttpsServer::Respond& respond) {
                            if (device->waiting[index] >= routes[index].mostWaiting)
                                return respond({429, "Earlier requests have yet to be answered."});
                            ++device->waiting[index];
                            workers[index].add([this, device, index, respond, taken = std::move(body)]() mutable {
                                HttpResponse response =
                                    attempt([&] { return (this->*routes[index].serve)(*device, std::move(taken)); });
                                --device->waiting[index];
                                respond(std::move(response));
                            });
                        }};
    }

    Workshop& workshop;
    MakePainter makePainter;
    const std::string host;
    const HttpResponse page = tabletPage();
    Devices devices;
    std::map<std::string, Allowance> strangers;  ///< for the server's thread
    std::unique_ptr<PanePainter> painter;        ///< for the frames' worker
    std::unique_ptr<TagFinder> finder;           ///< for the sightings'
    Briefs briefs;                               ///< for the views'
    std::unique_ptr<PanePainter> waterPainter;   ///< for the water's

    mutable std::mutex mutex;
    Show show;
    std::shared_ptr<const std::vector<TagSpot>> spots = std::make_shared<std::vector<TagSpot>>();
    std::vector<StateCommand> commands;
    std::vector<WhatIfAsk> asks;

    // The workers hold its connections, so they end first.
    std::optional<HttpsServer> server;
    std::array<Worker, 6> workers{Worker(false), Worker(true), Worker(false),
                                  Worker(false), Worker(true), Worker(true)};
};

TabletServer::TabletServer(const ServeOptions& options, Workshop& workshop, MakePainter makePainter,
                           std::function<void(const std::string&)> onEvent)
    : parts_(std::make_unique<Parts>(options, workshop, std::move(makePainter), std::move(onEvent))) {
    const Certificate certificate = options.certificate.empty() ? Certificate::own(configFolder(), parts_->host)
                                                                : Certificate::read(options.certificate, options.key);
    parts_->server.emplace(options.listen, certificate, std::bind_front(&Parts::admit, parts_.get()));
}

TabletServer::~TabletServer() = default;

std::string TabletServer::link() const {
    return fmt::format("https://{}/#{}", Address{parts_->host, parts_->server.value().port()}.text(),
                       parts_->devices.secret());
}

Devices& TabletServer::devices() {
    return parts_->devices;
}

TagSet TabletServer::show(const Show& show) {
    const std::lock_guard lock(parts_->mutex);
    if (std::exchange(parts_->show, show).room.layout != show.room.layout) {
        std::vector<TagSpot> spots = tagSpots(*show.room.layout);
        if (show.room.measured) spots.push_back(floorMarker(*show.room.layout));
        parts_->spots = std::make_shared<const std::vector<TagSpot>>(std::move(spots));
    }
    return parts_->devices.neededTags(*parts_->spots, Clock::now());
}

std::vector<WhatIfAsk> TabletServer::takeAsks() {
    const std::lock_guard lock(parts_->mutex);
    return std::exchange(parts_->asks, {});
}

std::vector<StateCommand> TabletServer::takeCommands() {
    const std::lock_guard lock(parts_->mutex);
    return std::exchange(parts_->commands, {});
}

}  // namespace hw
