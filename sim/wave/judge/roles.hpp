// Finds the signals of one file that play the parts of the CXD1261's pins.
#pragma once

#include <functional>

#include "sim/wave/judge/pairing.hpp"
#include "sim/wave/readers/edges.hpp"

namespace camsim::wave {

/// The wire for each name, or -1. A mapping may give the file's name and ours in either order.
std::vector<int> wires_for(const Reader& reader, const std::vector<std::string>& names,
                           const std::vector<Mapping>& map);

/// One signal for each wire, named by its path where its name alone is taken.
std::vector<Signal> distinct_signals(const Reader& reader);

/// Visits all edges, and those of one moment in the order of their pins, whatever the file's.
void for_each_edge(Reader& reader, const std::vector<int>& wires, const std::string& activity,
                   const std::function<void(const Edge&)>& visit);

}  // namespace camsim::wave
