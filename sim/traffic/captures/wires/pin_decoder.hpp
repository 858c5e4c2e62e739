#pragma once

#include "sim/traffic/captures/wires/wire_decoder.hpp"

namespace camsim::traffic {

/// Gives the levels of `pins`, which are its lines, without their spikes.
std::unique_ptr<WireDecoder> pin_decoder(const Sampling& sampling,
                                         const std::vector<Wiring::Pin>& pins);

}  // namespace camsim::traffic
