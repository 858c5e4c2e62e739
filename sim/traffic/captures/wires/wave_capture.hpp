// A waveform file as a capture: it chooses the bus, and feeds the decoders.
#pragma once

#include "sim/traffic/captures/capture.hpp"

namespace camsim::traffic {

/// With `side`, the file has only that side of the serial link.
std::unique_ptr<Capture> open_wave_capture(std::unique_ptr<wave::Reader> reader,
                                           const Wiring& wiring, const CaptureOptions& options,
                                           std::optional<Side> side);

}  // namespace camsim::traffic
