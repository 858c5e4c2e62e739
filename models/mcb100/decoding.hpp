// Packets, put into words for the traffic log.
#pragma once

#include "models/common/traffic.hpp"
#include "models/mcb100/packets.hpp"

namespace camsim::mcb100 {

/// `parameters` have taken the packet's own bytes already, but not its SPEC code.
Exchange decode(const Packet& packet, const Parameters& parameters);
/// For a packet, or its first byte, that met a full buffer.
Exchange decode_turned_away(const Bytes& request, const Bytes& reply);

}  // namespace camsim::mcb100
