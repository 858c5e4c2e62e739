#include "models/ccb_ex37/packets.hpp"

#include <fmt/core.h>

#include <functional>
#include <numeric>
#include <utility>

#include "models/common/rules.hpp"

namespace camsim::ccb_ex37 {
namespace {

const ListedRule wrong_format{"ccb-ex37.baud-rate", "use 19200 baud, 8 bits and no parity"};
/// In the order of the error codes.
const ListedRule error_rules[] = {
    {"ccb-ex37.broken-packet", "send each packet whole, and wait for its answer"},
    {"ccb-ex37.checksum", "end a packet with the exclusive or of its other bytes"},
    {"ccb-ex37.unknown-command", "use a command of the list"},
    {"ccb-ex37.unknown-function", "use a function or mode code that suits the command, or 00"},
    {"ccb-ex37.invalid-data", "send what IQR, MIR and SYS offer, at the command's length"},
    {"ccb-ex37.over-limit", "stay within the limits that RRQ_HLIMIT gives"},
    {"ccb-ex37.no-register", "read only the registers that IQR lists"},
};
constexpr std::size_t header_length = 3;

Byte exclusive_or(ByteView bytes) {
  return std::accumulate(bytes.begin(), bytes.end(), Byte{0}, std::bit_xor<Byte>());
}

}  // namespace

Bytes response(Response kind, ByteView data) {
  Bytes bytes{static_cast<Byte>(kind), 0, static_cast<Byte>(data.size())};
  for (const Byte byte : data) bytes.push_back(byte);
  bytes.push_back(exclusive_or(bytes));
  return bytes;
}

Bytes refuse(Error error, std::string why) { return refuse_with(error, error, std::move(why)); }

Bytes refuse_with(Error answer, Error mistake, std::string why) {
  report_misuse(error_rules[static_cast<Byte>(mistake) - static_cast<Byte>(Error::reception)],
                std::move(why));
  const auto code = static_cast<Byte>(answer);
  return response(Response::nak, {&code, 1});
}

std::optional<Packet> PacketReceiver::receive(Byte byte, bool framed) {
  if (!framed && !std::exchange(damaged_, true))
    report_misuse(wrong_format, {&byte, 1},
                  fmt::format("a byte read as {:02X} had no stop bit", byte));
  if (damaged_) return std::nullopt;
  bytes_.push_back(byte);
  if (bytes_.size() <= header_length || bytes_.size() <= header_length + bytes_[2])
    return std::nullopt;
  const Bytes whole = std::exchange(bytes_, {});
  Packet packet{whole[0], whole[1], {whole.begin() + header_length, whole.end() - 1}};
  packet.bytes = whole;
  if (exclusive_or(whole) != 0) packet.error = Error::checksum;
  return packet;
}

Packet PacketReceiver::time_out() {
  return {.error = Error::reception, .bytes = std::exchange(*this, {}).bytes_};
}

}  // namespace camsim::ccb_ex37
