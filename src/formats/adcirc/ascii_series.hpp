#pragma once

#include "formats/adcirc/ascii_mesh.hpp"
#include "formats/node_source.hpp"

namespace hw::adcirc {

struct AsciiSeries {
    NodeSeries series;  ///< it has no times if the file has no whole record
    std::string whyEmpty;
    bool isMaximum = false;
};

/// Opens a fort.63, fort.64 or maxele.63, full or sparse, whose node count is that of `labels`. Throws InputError.
AsciiSeries openAsciiSeries(const std::filesystem::path& path, std::shared_ptr<const NodeLabels> labels,
                            bool namedAsMaximum, const ReadContext& context);

}  // namespace hw::adcirc
