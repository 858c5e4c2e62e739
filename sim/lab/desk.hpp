// What the lab's page may ask for. It reaches boards only through their control sockets, so any
// thread may call it, and a slow one holds up no board.
#pragma once

#include <memory>
#include <mutex>
#include <nlohmann/json_fwd.hpp>

#include "sim/host/control/child_camsim.hpp"
#include "sim/lab/lessons.hpp"

namespace camsim::lab {

class Desk {
 public:
  Desk(Path home_board, const std::vector<Path>& lessons)
      : home_(std::move(home_board)), lessons_(lessons) {}

  /// Fails with a message for the user.
  nlohmann::json call(nlohmann::json request);
  /// A PNG or JPEG file becomes the scene.
  void show_photograph(std::string_view bytes);
  /// Stops the board that was started for a lesson, if any.
  void go_home();

 private:
  void open(const nlohmann::json& request);
  nlohmann::json tell_board(nlohmann::json request);

  Path home_;
  Lessons lessons_;
  TemporaryFolder scratch_;
  std::mutex mutex_;
  std::unique_ptr<ChildCamsim> guest_;
};

}  // namespace camsim::lab
