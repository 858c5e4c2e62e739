#pragma once

#include "models/common/i2c_eeprom.hpp"
#include "models/mb86s02/mb86s02.hpp"
#include "sim/boards/board.hpp"
#include "sim/boards/mb86s02/mb86s02_protocol.hpp"

namespace camsim {

class Mb86s02Board final : public Board {
 public:
  Mb86s02Board(const sc_module_name& name, const BoardContext& context);

 private:
  BoardDescription make_description(const I2cBus& bus);
  VideoSignal signal_on_pins();
  void fit_oscillator(std::int64_t hertz);
  void add_oscillator_and_eeprom_settings();
  void add_registers();

  Mb86s02 sensor_;
  EepromCells cells_{I2cEeprom::size};
  I2cEeprom eeprom_{"eeprom", cells_};
  HostI2c host_{"host_i2c"};
  Mb86s02Protocol protocol_{sensor_};
  Wire& xreset_;
};

}  // namespace camsim
