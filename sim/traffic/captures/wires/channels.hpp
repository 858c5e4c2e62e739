// Finds a board's pins among a waveform's channels.
#pragma once

#include "sim/traffic/captures/capture.hpp"

namespace camsim::traffic {

struct Channels {
  /// The pins of all the buses. `Wiring::others` follow them.
  enum Role { serial_in, serial_out, scl, sda, spi_clock, spi_select, spi_in, spi_out, others };

  struct Channel {
    int wire = -1;  ///< As `wave::Edges` takes it.
    std::string name = {};
    /// The --map that would give the pin the other polarity.
    std::string inverter = {};
  };

  /// With `side`, the file has only that side of the serial link. Fails if the file has nothing of
  /// `wiring`, or if `map` names a pin or a channel that does not exist.
  Channels(const wave::Reader& reader, const Wiring& wiring, const std::vector<wave::Mapping>& map,
           std::optional<Side> side);

  bool has(std::size_t role) const { return by_role[role].wire >= 0; }
  bool has_serial() const { return has(serial_in) || has(serial_out); }
  bool has_i2c() const { return has(scl) && has(sda); }
  bool has_spi() const { return has(spi_clock) && has(spi_select) && has(spi_in); }

  std::vector<Channel> by_role;
  /// If the board has a bus and the file has none: its channels, and the --map to give.
  std::string missing_bus;
};

}  // namespace camsim::traffic
