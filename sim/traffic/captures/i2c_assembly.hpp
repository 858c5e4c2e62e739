// Puts the conditions, bytes and acknowledgements of an I2C bus together as transfers.
#pragma once

#include "sim/traffic/captures/capture.hpp"

namespace camsim::traffic {

/// In an I2C transfer, with its addresses, or in a frame of the clocked port.
inline constexpr std::size_t most_bytes_in_transfer = 1 << 16;

/// Fails if `count` is more than that.
void require_transfer_size(std::size_t count);

class I2cAssembly {
 public:
  /// A start, or a repeated one.
  void start(Time at);
  /// It begins a transfer if no start has.
  void address(Time at, int address, bool read);
  /// Returns false, and drops the byte, if no address has come since the last start.
  bool data(Byte value);
  /// The last address or byte was not acknowledged.
  void refuse();
  /// Returns the transfer, if it has an address.
  std::optional<Event> stop(Time at);

  /// The start of the transfer that has not stopped.
  std::optional<Time> open_since() const { return since_; }
  bool has_message() const { return !transfer_.messages.empty(); }
  bool is_addressed() const { return addressed_; }

 private:
  std::optional<Time> since_;
  I2cTraffic transfer_;
  std::size_t size_ = 0;
  bool addressed_ = false;
};

}  // namespace camsim::traffic
