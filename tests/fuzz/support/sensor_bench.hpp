// The MB86S02, its EEPROM and a host on one I2C bus. These need the kernel, so a process has one
// bench, and each case starts with a reset.
#pragma once

#include "models/common/i2c_eeprom.hpp"
#include "models/mb86s02/mb86s02.hpp"
#include "tests/fuzz/support/case.hpp"

namespace camsim::fuzz {

class SensorBench : public Module {
 public:
  static constexpr int sensor_address = 0x61;
  static constexpr int eeprom_address = 0x50;

  /// With a blank EEPROM, a free bus and the registers at their defaults.
  static SensorBench& fresh();

  static void run(Time time) { sc_core::sc_start(to_kernel(time)); }
  I2cTransfer transfer(std::vector<I2cMessage> messages);
  /// A second master, which obeys no rules.
  void pull(bool scl_low, bool sda_low);
  /// The standard's remedy for a device that holds SDA: nine clocks, and a stop.
  void clear_bus();
  /// `from_eeprom`: as the master, which loads its registers. That has only begun on return.
  void reset(bool from_eeprom);
  /// Restarts the sensor, and takes one frame.
  void film(Draws draws);

  EepromCells cells{I2cEeprom::size};
  Mb86s02 sensor{"sensor"};
  Wire powered_down{"powered_down"}, frame_reset{"frame_reset"};

 private:
  explicit SensorBench(const sc_module_name& name);

  OpenDrainWire scl_{"scl"}, sda_{"sda"};
  Wire out_of_reset_{"out_of_reset"}, as_master_{"as_master"};
  I2cEeprom eeprom_{"eeprom", cells};
  I2cMaster host_{"host", 400'000, I2cMaster::Manners::waits_for_bus};
  bool scl_low_ = false;
  bool sda_low_ = false;
  sc_event pulled_;
};

}  // namespace camsim::fuzz
