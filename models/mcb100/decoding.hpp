// Packets, put into words for the traffic log.
#pragma once

#include "models/common/traffic.hpp"
#include "models/mcb100/packets.hpp"

namespace camsim::mcb100 {

/// `parameters` have taken the packet's own bytes already, but not its SPEC code.
Exchange decode(const Packet& packet, const Parameters& parameters);

}  // namespace camsim::mcb100
