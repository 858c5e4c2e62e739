#include <memory>

#include "sim/base/error.hpp"
#include "sim/host/hosted_command.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/live_command.hpp"

namespace camsim::cli {
namespace {

class Exec : public LiveCommand {
 public:
  Exec()
      : LiveCommand({"exec", "Run a program with a board attached, and exit with its status",
                     "camsim exec mb86s02 -- sh -c 'i2cdump -y $CAMSIM_I2C_BUS 0x61 b'\n"
                     "camsim exec ss11x -- sh -c 'picocom -b 19200 $CAMSIM_SERIAL'"}) {
    arguments_.push_back({"COMMAND", "",
                          "After --. It finds the board through CAMSIM_SERIAL, CAMSIM_I2C_BUS and "
                          "CAMSIM_CONTROL",
                          &command_});
  }

  int run() override {
    if (command_.empty()) fail("give the command to run after --");
    if (takes_standard_output())
      fail("standard output belongs to the command; give a file or a named pipe instead of -");
    return with_server([this](Server& server) { return host_command(server, command_); });
  }

 private:
  std::vector<std::string> command_;
};

}  // namespace

std::unique_ptr<Command> exec_command() { return std::make_unique<Exec>(); }

}  // namespace camsim::cli
