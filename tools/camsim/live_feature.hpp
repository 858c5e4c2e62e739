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
  /// Returns the files that the arguments name for output. An empty name is none.
  virtual std::vector<std::string> output_files() const { return {}; }
  /// Called before the board's time begins.
  virtual void at_power_on(Server& /*server*/, const BoardOptions& /*options*/) {}
  /// Called when hosts are let in: after power-on, or with --cold at its start.
  virtual void when_ready(Server& /*server*/) {}
  /// How a feature uses standard output. A trace can share it with a command that prints nothing; a
  /// video cannot, because it changes how writes to it block.
  enum class Claim { none, shared, sole };
  virtual Claim claim_on_standard_output() const { return Claim::none; }
  /// Called after the run with the exit status so far. Returns the one to go on with.
  virtual int judge(Server& /*server*/, int status) { return status; }
};

std::unique_ptr<LiveFeature> output_feature();
std::unique_ptr<LiveFeature> report_feature();
std::unique_ptr<LiveFeature> serial_feature();

}  // namespace camsim::cli
