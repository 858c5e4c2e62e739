// A group of options of the commands that run a board live, and what they add to its server.
#pragma once

#include <memory>
#include <vector>

#include "tools/camsim/command.hpp"

namespace camsim {
class Server;
struct BoardOptions;
}  // namespace camsim

namespace camsim::cli {

class LiveFeature {
 public:
  virtual ~LiveFeature() = default;

  virtual std::vector<Argument> arguments() = 0;
  virtual void at_power_on(Server& /*server*/, const BoardOptions& /*options*/) {}
  /// When hosts are let in.
  virtual void when_ready(Server& /*server*/) {}
  /// A trace can share it with a command that prints nothing; a video changes how it blocks.
  enum class Claim { none, shared, sole };
  virtual Claim claim_on_standard_output() const { return Claim::none; }
  /// After the run, a say in the exit status.
  virtual int judge(Server& /*server*/, int status) { return status; }
};

std::unique_ptr<LiveFeature> output_feature();
std::unique_ptr<LiveFeature> report_feature();
std::unique_ptr<LiveFeature> serial_feature();

}  // namespace camsim::cli
