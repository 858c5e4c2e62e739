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

/// What a trace shows.
struct TracedSignals {
  std::vector<wave::Layout::Pin> pins;
  /// Indices in `PinMonitor::voltage_names`.
  std::vector<std::size_t> voltages = {};
};

/// As `choose_pins`, but a pattern that fits no pin may name the board's analogue outputs.
TracedSignals choose_signals(Board& board, const std::vector<std::string>& wanted,
                             const std::vector<std::string>& ignored = {});

class Recording : private VoltageSink {
 public:
  /// How to write an output that is in high impedance.
  enum class Released { as_high, as_z };

  Recording(Simulation& simulation, const Path& path, TracedSignals signals, Time timescale = 1ns,
            Released released = Released::as_high);
  Recording(const Recording&) = delete;
  ~Recording() override;

  void finish();

 private:
  void take_voltage(Time at, std::size_t index, double volts) override;
  void stop_watching();

  PinMonitor& monitor_;
  std::vector<std::size_t> voltages_;
  std::unique_ptr<wave::Writer> writer_;
};

}  // namespace camsim
