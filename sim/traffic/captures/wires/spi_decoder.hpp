#pragma once

#include "sim/traffic/captures/wires/wire_decoder.hpp"

namespace camsim::traffic {

/// Its lines are the clock, the select, the data to the device and the data to the host.
std::unique_ptr<WireDecoder> spi_decoder(const Sampling& sampling, bool has_replies);

}  // namespace camsim::traffic
