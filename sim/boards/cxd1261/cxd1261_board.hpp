#pragma once

#include <memory>

#include "models/cxd1261/cxd1261.hpp"
#include "sim/boards/board.hpp"
#include "sim/boards/cxd1261/shutter_word_sender.hpp"
#include "sim/boards/cxd1261/trailing_camera.hpp"
#include "sim/boards/parts/ccd_board.hpp"
#include "sim/boards/parts/clocked_board.hpp"

namespace camsim {

class Cxd1261Board : public Board, public CcdBoard, public ClockedBoard {
 public:
  Cxd1261Board(const sc_module_name& name, const BoardContext& context);

  Raster raster() override { return chip_.generator().timing(chip_.D1.read()).raster(); }
  void reset() override;
  void catch_up() override;
  imaging::VideoOutput& video() override { return video_; }
  std::optional<VideoSignal> video_signal() override;
  int video_forms() const override { return imaging::planes_form | imaging::composite_form; }
  /// The first field's exposure is cut short by power-on.
  Time settling_time() override { return raster().fields(2); }
  bool follows_stimulus() const override { return outside_ != nullptr; }
  ClockPin clock_pin() const override;
  Frequency oscillator_in_use() override { return chip_.generator().timing().clock * 2; }
  void fit_oscillator(std::int64_t hertz) override;
  std::optional<Sensor> sensor() override;

 private:
  void add_crystal();
  void add_camera_settings();
  /// With the chip's present state.
  TrailingCamera& camera();

  Cxd1261 chip_;
  imaging::World world_;
  imaging::VideoOutput video_;
  std::unique_ptr<OutsideDrive> outside_;
  TrailingCamera camera_;
  double crystal_hertz_ = 0;
  ShutterWordSender sender_{"sender"};
};

}  // namespace camsim
