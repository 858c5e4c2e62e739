// The CXD4103's microcontroller program: what it does at reset, and once a field.
#pragma once

#include "models/cxd4103/commands.hpp"
#include "models/cxd4103/modes.hpp"
#include "models/cxd4103/port_drivers.hpp"

namespace camsim::cxd4103 {

class Firmware {
 public:
  Firmware(WordBus& eeprom, Constants& constants)
      : parameters_(constants), store_(eeprom, constants) {}

  /// The defaults, as they stand until `boot` has read the EEPROM.
  void reset(PortLevels ports);
  void boot(PortLevels ports);
  void run_field(PortLevels ports);

  const Mode& mode() const { return mode_for(parameters_.get("MODESEL")); }
  Parameters& parameters() { return parameters_; }
  Commands& commands() { return commands_; }
  Store& store() { return store_; }

 private:
  Parameters parameters_;
  Store store_;
  Commands commands_{parameters_, store_};
  PortDrivers port_drivers_;
};

}  // namespace camsim::cxd4103
