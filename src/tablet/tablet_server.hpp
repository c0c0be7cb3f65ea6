#pragma once

#include "tablet/devices.hpp"
#include "tablet/serve_options.hpp"

namespace hw {

/// Serves the page and its requests on threads of its own. Nothing here waits for a tablet. Safe on any thread.
class TabletServer {
public:
    static constexpr std::size_t mostJsonBytes = 16 << 10;
    static constexpr std::size_t mostJpegBytes = 1 << 20;
    /// From each address, of requests that carry no device's token.
    static constexpr double strangersPerSecond = 10;

    using MakePainter = std::function<std::unique_ptr<PanePainter>()>;

    /// The workshop must outlive it. `onEvent` is called on any thread. Throws InputError.
    TabletServer(const ServeOptions& options, Workshop& workshop, MakePainter makePainter,
                 std::function<void(const std::string&)> onEvent);
    ~TabletServer();

    /// With the secret, which stands after the # so that it is never sent as part of an address.
    std::string link() const;
    Devices& devices();

    /// For each frame. Returns the tags that the screens should show.
    TagSet show(const Show& show);
    /// What tablets that may drive have asked for.
    std::vector<StateCommand> takeCommands();
    /// Likewise, of those that may start what-ifs.
    std::vector<WhatIfAsk> takeAsks();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace hw
