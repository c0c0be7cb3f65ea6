#pragma once

#include "tablet/https_server.hpp"
#include "tablet/pane_painter.hpp"
#include "tablet/requests.hpp"

namespace hw {

/// The water alone, as a browser's camera sees it. docs/tablet-api.md has the format. Throws InputError.
HttpResponse waterFrame(const JsonValue& request, const Workshop::Stage& stage, PanePainter& painter);

}  // namespace hw
