#pragma once

#include "models/imaging/scene/optics.hpp"
#include "models/mcb100/mcb100.hpp"
#include "sim/boards/board.hpp"
#include "sim/boards/parts/ccd_board.hpp"

namespace camsim {

class Mcb100Board : public Board, public CcdBoard {
 public:
  Mcb100Board(const sc_module_name& name, const BoardContext& context);

  Raster raster() override { return mcb100::raster; }
  bool ready() const override { return camera_.ready() && !pulsing(); }
  void reset() override { pulse_low(power_); }
  imaging::VideoOutput& video() override { return camera_.video(); }
  std::optional<VideoSignal> video_signal() override;
  int video_forms() const override { return imaging::planes_form | imaging::composite_form; }
  Time settling_time() override { return 15s; }
  std::optional<std::string> overwrite_remedy(const Field& field) override;
  HostSerial* serial() override { return &host_; }
  EepromCells* eeprom() override { return &camera_.eeprom(); }
  bool storing() override { return camera_.storing(); }
  std::optional<Sensor> sensor() override {
    return sensor_of(camera_.camera(), camera_.world(), camera_.outputs());
  }

 private:
  void wire_host();
  void add_lens();
  void add_probes();

  Mcb100 camera_;
  HostSerial host_;
  Wire& power_;
  imaging::LensView lens_;
};

}  // namespace camsim
