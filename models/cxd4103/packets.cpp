#include "models/cxd4103/packets.hpp"

#include <fmt/core.h>

#include <utility>

#include "models/common/rules.hpp"

namespace camsim::cxd4103 {
namespace {
const ListedRule too_long{"cxd4103.packet-too-long", "send at most 32 bytes in a packet"};
}

bool fits_in_a_packet(std::size_t bytes) {
  if (bytes > longest_packet)
    report_misuse(too_long, fmt::format("{} bytes were discarded", bytes));
  return bytes <= longest_packet;
}

std::optional<Packet> PacketReceiver::receive(Byte byte, bool damaged) {
  packet_.bytes.push_back(byte);
  if (damaged) packet_.error = Error::communication;
  return packet_.bytes.size() >= packet_.bytes.front() ? finish() : std::nullopt;
}

std::optional<Packet> PacketReceiver::time_out() {
  if (!in_packet()) return std::nullopt;
  if (!packet_.error) {
    packet_.error = packet_.bytes.front() > longest_packet ? Error::length : Error::timeout;
  }
  return finish();
}

std::optional<Packet> PacketReceiver::finish() {
  Packet packet = std::exchange(packet_, {});
  const Concerning subject(packet.bytes);
  return fits_in_a_packet(packet.bytes.size()) ? std::optional(packet) : std::nullopt;
}

}  // namespace camsim::cxd4103
