#include "ui/ship_desk.hpp"

#include "core/error.hpp"

namespace hw {
namespace {

/// Each change sends the walls new markup.
constexpr std::chrono::milliseconds between(500);

}  // namespace

void ShipDesk::listen(const std::string& address, std::function<void(const std::string&)> onEvent) {
    feed_ = std::make_unique<NmeaFeed>(NmeaFeed::Address::parse(address), std::move(onEvent));
}

void ShipDesk::takeNotes() {
    try {
        auto notes = job_.take();
        if (notes && !(shipping_.notes && *shipping_.notes == *notes))
            shipping_.notes = std::make_shared<const SeaNotes>(std::move(*notes));
    } catch (const InputError& error) {
        scene_->reporter->warn(error.what());
    }
}

void ShipDesk::update(const std::shared_ptr<const Scene>& scene, FrameState state) {
    const Clock::time_point now = Clock::now();
    if (std::exchange(scene_, scene) != scene) {
        job_.cancel();
        waters_ = std::make_shared<Waters>(scene);
        shipping_ = {};
        ordered_.reset();
        if (feed_) fromLonLat_ = Transform(Crs::lonLat(), scene->crs);
        if (feed_ && !scene->crs.known())
            scene->reporter->warn("--nmea: the scene has no place on Earth. Give the flood's --crs.");
    }
    if (feed_ && scene->crs.known() && now > heardAt_ + between) {
        heardAt_ = now;
        shipping_.live = std::make_shared<const Fleet>(feed_->fleet(fromLonLat_, scene->bounds));
    }
    shipping_.selected = state.voyage.vessel;
    state.markup = std::make_shared<const Markup>(Markup{.shipping = shipping_});

    const std::shared_ptr<const Paint> shoals = paintShoals(*scene, state);
    if (!shoals || !shoals_ || shoals->title != shoals_->title || shoals->range != shoals_->range) shoals_ = shoals;

    if (!wantsSeaNotes(*scene, state)) {
        if (std::exchange(ordered_, std::nullopt)) job_.cancel();
        shipping_.notes.reset();
        pending_ = false;
        return;
    }
    takeNotes();
    const Order order{state.voyage, state.layers.vessels, state.layers.warnings,
                      state.unit,   state.floodTime,      shipping_.live};
    // Time that plays must not keep the work from ever ending, but what the user asks for comes at once.
    if (ordered_ != order &&
        (!ordered_ || ordered_->voyage != order.voyage || (!job_.busy() && now > orderedAt_ + between))) {
        ordered_ = order;
        orderedAt_ = now;
        job_.start([waters = waters_, state](const Job<SeaNotes>::Progress& progress) {
            return noteSea(*waters, state, [&] { return progress.wanted(); });
        });
    }
    pending_ = job_.busy() || ordered_->time != order.time;
}

}  // namespace hw
