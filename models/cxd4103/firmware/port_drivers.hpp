// P0 to P15: switches that set parameters, and outputs that show them.
#pragma once

#include <array>
#include <bitset>

#include "models/cxd4103/parameters.hpp"

namespace camsim::cxd4103 {

using PortLevels = std::bitset<port_count>;

class PortDrivers {
 public:
  /// Reads CAT20, and the values that wide parameters have while their port is low. The chip does
  /// this at reset only.
  void configure(const Parameters& parameters);

  void read_inputs(PortLevels levels, Parameters& parameters) const;

  /// The ports that write any of these bits.
  PortLevels inputs_for(Bits bits, const Parameters& parameters) const;

  /// `levels`, with each output port at the level of its parameter.
  PortLevels drive_outputs(PortLevels levels, const Parameters& parameters) const;

 private:
  struct Port {
    bool valid = false;
    bool output = false;
    Bits bits{};
    int when_low = 0;
    int when_high = 1;
  };

  bool active(int number, const Parameters& parameters) const;

  std::array<Port, port_count> ports_;
};

}  // namespace camsim::cxd4103
