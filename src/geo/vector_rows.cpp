#include "geo/vector_rows.hpp"

#include <ogr_recordbatch.h>
#include <ogrsf_frmts.h>

#include <memory>

namespace hw {
namespace {

constexpr std::size_t rowsPerTick = 8192;

void addGeometry(const OGRGeometry& geometry, PolygonTable& table, std::vector<unsigned char>& wkb) {
    const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
    if (type == wkbPolygon || type == wkbMultiPolygon) {
        wkb.resize(geometry.WkbSize());
        if (geometry.exportToWkb(wkbNDR, wkb.data(), wkbVariantIso) == OGRERR_NONE) table.addWkb(wkb);
    } else if (type == wkbGeometryCollection) {
        for (const OGRGeometry* member : *geometry.toGeometryCollection()) addGeometry(*member, table, wkb);
    } else if (geometry.getDimension() == 2) {
        const std::unique_ptr<OGRGeometry> plain(OGRGeometryFactory::forceTo(geometry.clone(), wkbMultiPolygon));
        if (plain && wkbFlatten(plain->getGeometryType()) == wkbMultiPolygon) addGeometry(*plain, table, wkb);
    }
}

void readFeatures(OGRLayer& layer, PolygonTable& table, const std::function<void()>& tick) {
    OGRFeatureDefn& definition = *layer.GetLayerDefn();
    std::vector<int> keys;  // negative for tags
    for (int i = 0; i < definition.GetFieldCount(); ++i) {
        const char* name = definition.GetFieldDefn(i)->GetNameRef();
        keys.push_back(isTagField(name) ? -1 : table.keyOf(name));
    }
    std::vector<unsigned char> wkb;
    for (std::size_t row = 0; const OGRFeatureUniquePtr feature{layer.GetNextFeature()}; ++row) {
        if (row % rowsPerTick == 0) tick();
        if (feature->GetGeometryRef() == nullptr) continue;
        addGeometry(*feature->GetGeometryRef(), table, wkb);
        for (int i = 0; i < std::min<int>(std::ssize(keys), feature->GetFieldCount()); ++i) {
            if (!feature->IsFieldSetAndNotNull(i)) continue;
            const OGRFieldType type = definition.GetFieldDefn(i)->GetType();
            if (keys[i] < 0) {
                table.addTags(feature->GetFieldAsString(i));
            } else if (type == OFTInteger || type == OFTInteger64) {
                table.add(Attribute::ofInteger(keys[i], feature->GetFieldAsInteger64(i)));
            } else if (type == OFTReal) {
                table.add(Attribute::ofReal(keys[i], feature->GetFieldAsDouble(i)));
            } else if (type != OFTBinary) {
                table.addText(keys[i], feature->GetFieldAsString(i));
            }
        }
        table.endRow(feature->GetFID());
    }
}

/// Releases one of Arrow's structures.
template <class Struct>
struct Released : Struct {
    Released() : Struct{} {}
    ~Released() {
        if (this->release != nullptr) this->release(this);
    }
    Released(const Released&) = delete;
    Released& operator=(const Released&) = delete;
};

/// One value of an Arrow column.
struct Cell {
    Cell(const ArrowArray& batch, std::size_t columnIndex, std::int64_t row)
        : column(*batch.children[columnIndex]), index(batch.offset + column.offset + row) {}

    bool bit(int buffer) const {
        return ((static_cast<const std::uint8_t*>(column.buffers[buffer])[index / 8] >> (index % 8)) & 1) != 0;
    }
    bool isNull() const { return column.buffers[0] != nullptr && !bit(0); }
    template <class T>
    T as() const {
        return static_cast<const T*>(column.buffers[1])[index];
    }
    template <class Byte>
    std::span<const Byte> bytes() const {
        const auto* offsets = static_cast<const std::int32_t*>(column.buffers[1]);
        return {static_cast<const Byte*>(column.buffers[2]) + offsets[index],
                static_cast<std::size_t>(offsets[index + 1] - offsets[index])};
    }

    const ArrowArray& column;
    std::int64_t index;
};

void addCell(const Cell& cell, char format, std::uint16_t key, PolygonTable& table) {
    switch (format) {
        case 'b':
            return table.add(Attribute::ofInteger(key, cell.bit(1) ? 1 : 0));
        case 's':
            return table.add(Attribute::ofInteger(key, cell.as<std::int16_t>()));
        case 'i':
            return table.add(Attribute::ofInteger(key, cell.as<std::int32_t>()));
        case 'l':
            return table.add(Attribute::ofInteger(key, cell.as<std::int64_t>()));
        case 'f':
            return table.add(Attribute::ofReal(key, cell.as<float>()));
        case 'g':
            return table.add(Attribute::ofReal(key, cell.as<double>()));
        default:
            return table.addText(key, {cell.bytes<char>().data(), cell.bytes<char>().size()});
    }
}

void addWkb(std::span<const unsigned char> wkb, PolygonTable& table) {
    if (table.addWkb(wkb)) return;
    OGRGeometry* parsed = nullptr;
    OGRGeometryFactory::createFromWkb(wkb.data(), nullptr, &parsed, wkb.size());
    const std::unique_ptr<OGRGeometry> geometry(parsed);
    std::vector<unsigned char> plain;
    if (geometry) addGeometry(*geometry, table, plain);
}

/// Reads columns in bulk, with no object for each feature. False, with nothing read, unless the stream is the ids,
/// then plain numbers and text, then the geometry.
bool readColumns(OGRLayer& layer, PolygonTable& table, const std::function<void()>& tick) {
    Released<ArrowArrayStream> stream;
    Released<ArrowSchema> schema;
    const std::array<const char*, 2> options{"MAX_FEATURES_IN_BATCH=16384", nullptr};
    if (!layer.GetArrowStream(&stream, options.data()) || stream.get_schema(&stream, &schema) != 0) return false;
    const int fields = layer.GetLayerDefn()->GetFieldCount();
    if (schema.n_children != fields + 2) return false;
    std::string formats;
    std::vector<std::uint16_t> keys;
    for (const ArrowSchema* child : std::span(schema.children, schema.n_children)) {
        if (child->dictionary != nullptr || isTagField(child->name)) return false;
        formats += child->format;
    }
    if (formats.front() != 'l' || formats.back() != 'z' || formats.find_first_not_of("bsilfgu") != formats.size() - 1) {
        return false;
    }
    for (int i = 1; i <= fields; ++i) keys.push_back(table.keyOf(schema.children[i]->name));

    for (;;) {
        Released<ArrowArray> batch;
        if (stream.get_next(&stream, &batch) != 0) CPLError(CE_Failure, CPLE_AppDefined, "a feature is damaged");
        if (batch.release == nullptr) return true;
        tick();
        for (std::int64_t row = 0; row < batch.length; ++row) {
            const Cell geometry(batch, fields + 1, row);
            if (geometry.isNull()) continue;
            addWkb(geometry.bytes<unsigned char>(), table);
            for (int i = 0; i < fields; ++i) {
                const Cell cell(batch, i + 1, row);
                if (!cell.isNull()) addCell(cell, formats[i + 1], keys[i], table);
            }
            table.endRow(Cell(batch, 0, row).as<std::int64_t>());
        }
    }
}

}  // namespace

bool isTagField(std::string_view name) {
    return name == "other_tags" || name == "all_tags";
}

void readRows(OGRLayer& layer, bool filtered, PolygonTable& table, const std::function<void()>& tick) {
    if (!filtered && layer.TestCapability(OLCFastGetArrowStream) != 0 && readColumns(layer, table, tick)) return;
    layer.ResetReading();
    readFeatures(layer, table, tick);
}

}  // namespace hw
