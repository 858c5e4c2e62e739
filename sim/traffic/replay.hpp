// Plays the host's side of a capture to a board, which decodes it and answers it.
#pragma once

#include "sim/simulation/board_options.hpp"
#include "sim/traffic/captures/capture.hpp"
#include "sim/traffic/entry.hpp"

namespace camsim::traffic {

/// The pins that a capture of this board may have.
struct Probing {
  explicit Probing(const BoardOptions& options);

  bool has_bus() const { return wiring.serial || wiring.i2c || wiring.spi; }
  /// Returns whether a mapping is about one of the board's other pins.
  bool passes_over(const wave::Mapping& mapping) const;

  /// Its `others` are the board's inputs, and then the field sync if the board has a bus.
  Wiring wiring;
  std::optional<std::size_t> field_sync;
  std::optional<std::size_t> rts;

 private:
  std::vector<std::string> used_, unused_;
};

struct ReplayOptions {
  BoardOptions board;
  UartWord word = {};
  /// The camera's registers and EEPROM were the model's when the capture began.
  bool untouched = false;
  /// Where to write the capture as a scenario, if anywhere.
  Path record = {};
};

/// Gives `sink` the entries in the order of their times, and returns what else the user should
/// know.
std::vector<std::string> replay(Capture& capture, const Probing& probing,
                                const ReplayOptions& options, const EntrySink& sink);

}  // namespace camsim::traffic
