// The CXD4103's microcontroller program: what it does at reset, and once a field.
#pragma once

#include "models/cxd4103/commands.hpp"
#include "models/cxd4103/firmware/blemish_search.hpp"
#include "models/cxd4103/firmware/exposure.hpp"
#include "models/cxd4103/firmware/picture_control.hpp"
#include "models/cxd4103/firmware/port_drivers.hpp"
#include "models/cxd4103/firmware/white_balance.hpp"
#include "models/cxd4103/setting_watch.hpp"

namespace camsim::cxd4103 {

/// All that the firmware learns of a field.
struct Observations {
  PortLevels ports;
  const DriveTiming& timing;
  const imaging::FieldStatistics& field;
  std::span<const Suspect> suspects;
  bool s0_has_signal;
};

class Firmware {
 public:
  Firmware(WordBus& eeprom, Constants& constants)
      : choices_(Choices::from(constants)), parameters_(constants), store_(eeprom, constants) {}

  /// The defaults, as they stand until `boot` has read the EEPROM.
  void reset(PortLevels ports);
  void boot(ByteView eeprom_image, PortLevels ports);
  void run_field(const Observations& seen);

  const Mode& mode() const { return mode_for(parameters_.get("MODESEL")); }
  const Choices& choices() const { return choices_; }
  Parameters& parameters() { return parameters_; }
  const HiddenRegisters& hidden() const { return hidden_; }
  const PortDrivers& port_drivers() const { return port_drivers_; }
  Commands& commands() { return commands_; }
  Store& store() { return store_; }

 private:
  void follow_mode();
  void store_parameters();

  Choices choices_;
  Parameters parameters_;
  Parameters stored_ = parameters_;
  const Mode* mode_of_defaults_ = &mode();
  HiddenRegisters hidden_;
  Store store_;
  Commands commands_{parameters_, store_, &stored_};
  SettingWatch setting_watch_;

  PortDrivers port_drivers_;
  ShiftSwitches switches_;
  ExposureControl exposure_;
  WhiteBalanceControl white_balance_;
  BlemishSearch blemish_search_;
  std::vector<ScaledValue> scaled_;  // In the last field.
};

}  // namespace camsim::cxd4103
