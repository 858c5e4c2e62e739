#include "models/cxd4103/packets.hpp"

#include <fmt/core.h>

#include <utility>

#include "models/cxd4103/rules.hpp"

namespace camsim::cxd4103 {

bool fits_in_a_packet(std::size_t bytes) {
  if (bytes > longest_packet)
    report_misuse(rule::packet_too_long, fmt::format("{} bytes were discarded", bytes));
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
