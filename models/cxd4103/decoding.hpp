// Packets, put into words for the traffic log.
#pragma once

#include "models/common/traffic.hpp"
#include "models/cxd4103/parameters.hpp"

namespace camsim::cxd4103 {

/// Returns the commands' names in the traffic log, in the order of their codes.
std::vector<std::string> command_names();

/// A request that was carried out.
Exchange decode(const Bytes& request, const Bytes& reply, const Parameters& parameters);
Exchange decode_refusal(const Bytes& request, Byte code, std::string_view cause);

}  // namespace camsim::cxd4103
