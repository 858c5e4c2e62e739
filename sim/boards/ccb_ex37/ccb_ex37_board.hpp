#pragma once

#include "models/ccb_ex37/ccb_ex37.hpp"
#include "sim/boards/board.hpp"
#include "sim/boards/parts/ccd_board.hpp"
#include "sim/boards/parts/square_wave.hpp"

namespace camsim {

class CcbEx37Board : public Board, public CcdBoard {
 public:
  CcbEx37Board(const sc_module_name& name, const BoardContext& context);

  Raster raster() override { return camera_.raster(); }
  bool ready() const override { return camera_.ready() && !pulsing(); }
  void reset() override { pulse_low(power_); }
  imaging::VideoOutput& video() override { return camera_.video(); }
  std::optional<VideoSignal> video_signal() override;
  int video_forms() const override { return imaging::planes_form | imaging::composite_form; }
  Time settling_time() override { return 4s; }
  std::optional<std::string> overwrite_remedy(const Field& field) override;
  HostSerial* serial() override { return &host_; }
  EepromCells* eeprom() override { return &camera_.eeprom(); }
  std::optional<Sensor> sensor() override {
    return sensor_of(camera_.camera(), camera_.world(), camera_.outputs());
  }

 private:
  void wire_host();
  void wire_references();
  void add_settings();
  void add_probes();

  /// VD is low for about nine lines.
  static constexpr int vd_parts = 30;

  CcbEx37 camera_;
  HostSerial host_;
  Wire& power_;
  SquareWave mains_wave_{"mains_wave", 2};
  SquareWave sync_generator_{"sync_generator", vd_parts};
  bool genlock_ = false;
  double genlock_ppm_ = 0;
};

}  // namespace camsim
