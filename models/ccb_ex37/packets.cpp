#include "models/ccb_ex37/packets.hpp"

#include <fmt/core.h>

#include <functional>
#include <numeric>
#include <utility>

#include "models/ccb_ex37/rules.hpp"

namespace camsim::ccb_ex37 {
namespace {

/// In the order of the error codes.
constexpr const Rule* error_rules[] = {
    &rule::broken_packet, &rule::checksum,   &rule::unknown_command, &rule::unknown_function,
    &rule::invalid_data,  &rule::over_limit, &rule::no_register,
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
  report_misuse(*error_rules[static_cast<Byte>(mistake) - static_cast<Byte>(Error::reception)],
                std::move(why));
  const auto code = static_cast<Byte>(answer);
  return response(Response::nak, {&code, 1});
}

std::optional<Packet> PacketReceiver::receive(Byte byte, bool framed) {
  if (!framed && !std::exchange(damaged_, true))
    report_misuse(rule::baud_rate, {&byte, 1},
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
