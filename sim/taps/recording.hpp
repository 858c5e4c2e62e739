// Writes some of a board's pins to a waveform file, from now until `finish`.
#pragma once

#include <memory>

#include "sim/simulation/simulation.hpp"
#include "sim/wave/writers/writer.hpp"

namespace camsim {

/// The pins that the patterns in `wanted` name, in that order, less those that `ignored` names. See
/// `wave::PinPattern`. With none wanted, it starts from all but the pixel-rate pins.
std::vector<wave::Layout::Pin> choose_pins(const Names& names,
                                           const std::vector<std::string>& wanted,
                                           const std::vector<std::string>& ignored = {});

class Recording {
 public:
  /// How to write an output that is in high impedance.
  enum class Released { as_high, as_z };

  Recording(Simulation& simulation, const Path& path, std::vector<wave::Layout::Pin> pins,
            Time timescale = 1ns, Released released = Released::as_high);
  Recording(const Recording&) = delete;
  ~Recording();

  void finish();

 private:
  PinMonitor& monitor_;
  std::unique_ptr<wave::Writer> writer_;
};

}  // namespace camsim
