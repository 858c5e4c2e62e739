// Cuts the bytes of the serial line into packets, each of which starts with its own length.
#pragma once

#include <optional>

#include "models/common/bytes.hpp"

namespace camsim::cxd4103 {

inline constexpr int longest_packet = 32;

constexpr int baud_for(int bpssel) { return bpssel != 0 ? 19200 : 9600; }

/// Sent in place of a reply's length byte.
enum class Error : Byte {
  length = 0xF0,
  command = 0xF1,
  category = 0xF2,
  byte_number = 0xF3,
  access = 0xF4,
  eeprom_busy = 0xF5,
  communication = 0xFC,
  timeout = 0xFD,
};

struct Packet {
  Bytes bytes;
  std::optional<Error> error;
};

/// Reports one that does not, which the chip discards.
bool fits_in_a_packet(std::size_t bytes);

class PacketReceiver {
 public:
  /// `damaged`: the byte had no stop bit, or came while the chip was not listening.
  std::optional<Packet> receive(Byte byte, bool damaged);

  /// The line has been silent for too long.
  std::optional<Packet> time_out();

  bool in_packet() const { return !packet_.bytes.empty(); }

 private:
  std::optional<Packet> finish();

  Packet packet_;
};

}  // namespace camsim::cxd4103
