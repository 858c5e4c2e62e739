// Packets: command, function, the length of the data, the data, and the exclusive or of them all.
#pragma once

#include <optional>

#include "models/common/bytes.hpp"

namespace camsim::ccb_ex37 {

enum class Response : Byte { ack = 0xF8, nak, resp, pend, done };

enum class Error : Byte {
  reception = 0x20,
  checksum,
  command,
  function,
  invalid_data,
  over_limit,
  no_data,
};

struct Packet {
  Byte command = 0;
  Byte function = 0;
  Bytes data;
  std::optional<Error> error;
  Bytes bytes = {};  ///< All of it, as it came.

  int word(std::size_t at) const { return data[at] | data[at + 1] << 8; }
};

Bytes response(Response kind, ByteView data = {});
/// Reports the rule that `error` stands for, and returns the NAK.
Bytes refuse(Error error, std::string why);
/// Reports the rule of `mistake`, and returns a NAK with `answer`. The datasheet allows some
/// commands only certain codes.
Bytes refuse_with(Error answer, Error mistake, std::string why);

class PacketReceiver {
 public:
  /// Takes a byte, and returns the packet that it completes. After a byte with no stop bit, all are
  /// dropped until `time_out`.
  std::optional<Packet> receive(Byte byte, bool framed);
  /// Gives up a packet in whose middle the line has fallen silent, and returns it as an error.
  Packet time_out();

  bool in_packet() const { return damaged_ || !bytes_.empty(); }

 private:
  Bytes bytes_;
  bool damaged_ = false;
};

}  // namespace camsim::ccb_ex37
