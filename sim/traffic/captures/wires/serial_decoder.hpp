// The two lines of a serial link, each at the rates that its own edges show.
#pragma once

#include <array>

#include "sim/traffic/captures/wires/wire_decoder.hpp"

namespace camsim::traffic {

/// Its lines are numbered as `Side` is. `inverters` has for each the --map that would invert it.
std::unique_ptr<WireDecoder> serial_decoder(const Sampling& sampling, int usual_baud,
                                            const CaptureOptions& options,
                                            std::array<std::string, 2> inverters);

}  // namespace camsim::traffic
