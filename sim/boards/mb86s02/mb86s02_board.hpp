#pragma once

#include "models/common/i2c_eeprom.hpp"
#include "models/mb86s02/mb86s02.hpp"
#include "sim/boards/board.hpp"
#include "sim/boards/parts/clocked_board.hpp"
#include "sim/boards/parts/releasing_board.hpp"

namespace camsim {

class Mb86s02Board final : public Board, public ReleasingBoard, public ClockedBoard {
 public:
  Mb86s02Board(const sc_module_name& name, const BoardContext& context);

  Raster raster() override { return sensor_.imager().raster(); }
  imaging::VideoOutput& video() override { return sensor_.video(); }
  std::optional<VideoSignal> video_signal() override;
  int video_forms() const override { return imaging::planes_form | imaging::stream_form; }
  Time settling_time() override { return raster().fields(45); }
  bool ready() const override { return !sensor_.loading() && !pulsing(); }
  void reset() override { pulse_low(xreset_); }
  HostI2c* i2c() override { return &host_; }
  EepromCells* eeprom() override { return &cells_; }
  PinMask released_pins() override { return sensor_.released_pins(); }
  ClockPin clock_pin() const override { return {"OSCIN", 1, 8e6, 20e6}; }
  Frequency oscillator_in_use() override { return sensor_.imager().oscillator_in_use(); }
  void fit_oscillator(std::int64_t hertz) override;

 private:
  void wire_bus();
  void add_names();

  Mb86s02 sensor_;
  EepromCells cells_{I2cEeprom::size};
  I2cEeprom eeprom_{"eeprom", cells_};
  HostI2c host_{"host_i2c"};
  Wire& xreset_;
};

}  // namespace camsim
