#pragma once

#include "sim/traffic/captures/wires/wire_decoder.hpp"

namespace camsim::traffic {

using I2cWatcher = decltype(Capture::on_i2c_edge);

/// Its lines are SCL and SDA. `watcher` may be set later, and must outlive it.
std::unique_ptr<WireDecoder> i2c_decoder(const Sampling& sampling, const I2cWatcher& watcher);

}  // namespace camsim::traffic
