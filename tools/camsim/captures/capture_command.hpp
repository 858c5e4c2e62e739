// The base of the commands that hold a board to a capture of a real camera.
#pragma once

#include "sim/traffic/replay.hpp"
#include "tools/camsim/board_command.hpp"

namespace camsim::cli {

class CaptureCommand : public BoardCommand {
 protected:
  /// The derived command adds --map, --rate and --threshold, which here are the capture's.
  explicit CaptureCommand(Help help);

  traffic::ReplayOptions replay_options() const;
  /// `request` may also map pins that have nothing to do with the bus.
  std::unique_ptr<traffic::Capture> open_bus(const traffic::Probing& probing,
                                             wave::Request request) const;
  /// Fails if writing `output` would replace the capture.
  void require_other_file(const Path& output) const;

  std::vector<std::string> files_;

 private:
  UartWord word() const;

  bool untouched_ = false;
  std::string baud_;
  std::string word_;
  std::string device_;
  std::string glitch_;
};

}  // namespace camsim::cli
