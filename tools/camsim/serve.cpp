#include <memory>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/signals.hpp"
#include "sim/host/server.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/live_command.hpp"

namespace camsim::cli {
namespace {

class Serve : public LiveCommand {
 public:
  Serve()
      : LiveCommand({"serve", "Run a board in real time until Ctrl-C",
                     "camsim serve ss11x --serial /tmp/camera --eeprom camera.bin"}) {}

  int run() override {
    return with_server([this](Server& server) {
      for (const auto& [name, value] : server.environment())
        (takes_standard_output() ? log_info : print_line)(fmt::format("{}={}", name, value));
      log_info(fmt::format("{} is running; Ctrl-C stops it", server.simulation().board_name()));
      server.run(stop_requested);
      return success;
    });
  }
};

}  // namespace

std::unique_ptr<Command> serve_command() { return std::make_unique<Serve>(); }

}  // namespace camsim::cli
