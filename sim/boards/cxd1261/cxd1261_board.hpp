#pragma once

#include <memory>

#include "models/cxd1261/cxd1261.hpp"
#include "sim/boards/board.hpp"
#include "sim/boards/cxd1261/shutter_word_sender.hpp"
#include "sim/boards/cxd1261/trailing_camera.hpp"

namespace camsim {

class Cxd1261Board final : public Board {
 public:
  Cxd1261Board(const sc_module_name& name, const BoardContext& context);

 private:
  BoardDescription make_description();
  void add_crystal();
  void fit_crystal(std::int64_t hertz);
  void add_camera_settings(const BoardContext& context);
  std::optional<CcdState> ccd_state();
  /// Returns the camera, which has been told the chip's present state.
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
