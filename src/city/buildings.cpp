#include "city/buildings.hpp"

#include <stdexcept>

#include "city/store.hpp"
#include "core/text.hpp"
#include "geo/attributes.hpp"

namespace hw {

Buildings::Buildings(std::shared_ptr<const Store> store) : store_(std::move(store)) {}

std::size_t Buildings::count() const {
    return store_->buildings.size() - 1;
}

Box3 Buildings::bounds() const {
    return store_->inScene(store_->nodes.back().bounds());
}

Buildings::Description Buildings::describe(std::uint32_t building) const {
    if (building >= count()) throw std::out_of_range("no such building");
    const StoredBuilding& stored = store_->buildings[building];
    Description description;
    description.bounds = store_->inScene(stored.bounds());
    description.groundM = stored.ground;
    description.seed = store_->parts[stored.firstPart].wall.a;
    std::string_view text = store_->textOf(stored);
    for (Attribute attribute; attribute.unpack(text);) {
        if (attribute.key == idKey) description.id = printable(attribute.toString());
        if (attribute.key == nameKey) description.name = printable(attribute.toString());
        if (attribute.key == addressKey) description.address = printable(attribute.toString());
        if (attribute.key < store_->keys.size()) {
            description.attributes.emplace_back(printable(store_->keys[attribute.key]),
                                                printable(attribute.toString()));
        }
    }
    return description;
}

}  // namespace hw
