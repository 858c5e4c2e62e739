// Packets, put into words for the traffic log.
#pragma once

#include "models/ccb_ex37/packets.hpp"
#include "models/common/traffic.hpp"

namespace camsim::ccb_ex37 {

std::vector<std::string> command_names();
Exchange decode(const Packet& request, const Bytes& reply);

}  // namespace camsim::ccb_ex37
