// The base of the commands that run a board live.
#pragma once

#include <functional>
#include <memory>

#include "tools/camsim/board_command.hpp"
#include "tools/camsim/live_feature.hpp"

namespace camsim::cli {

class LiveCommand : public BoardCommand {
 protected:
  explicit LiveCommand(Help help);

  /// Brings the board up, and shuts it down once `work` has returned its exit status. `work`
  /// starts the server when nothing else can be refused, because that replaces the user's files.
  int with_server(const std::function<int(Server&)>& work);
  LiveFeature::Claim claim_on_standard_output() const;

  double default_speed_ = 1;

 private:
  std::vector<std::unique_ptr<LiveFeature>> features_;
  std::string control_;
  std::string speed_;
  bool cold_ = false;
  bool paused_ = false;
};

}  // namespace camsim::cli
