// serve and exec.
#include <memory>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/host/server.hpp"
#include "tools/camsim/board_command.hpp"
#include "tools/camsim/commands.hpp"

namespace camsim::cli {
namespace {

class LiveCommand : public BoardCommand {
 protected:
  explicit LiveCommand(Help help) : BoardCommand(std::move(help)) {
    arguments_.insert(
        arguments_.end(),
        {{"--serial", "PATH", "A fixed name for the serial port, as a symbolic link", &serial_},
         {"--video", "FILE|-",
          "Send the picture to a .y4m, .bt656 or .cvbs file, or as Y4M to a pipe", &video_},
         {"--control", "PATH", "A fixed name for the control socket", &control_},
         {"--speed", "N|max", "Simulated seconds per second; 1 by default", &speed_},
         {"--cold", "", "Let hosts in at power-on, not after it", &cold_},
         {"--trace", "FILE", "Record the pins as a waveform", &trace_},
         {"--pins", "A,B", "Which pins to record", &pins_}});
  }

  ServerOptions server_options() const {
    return {.serial = serial_,
            .control = control_,
            .video = video_,
            .trace = trace_,
            .pins = names_in(pins_),
            .speed = within("--speed", [&] { return parse_speed(speed_); }),
            .cold = cold_};
  }

 private:
  std::string serial_;
  std::string control_;
  std::string video_;
  std::string speed_ = "1";
  bool cold_ = false;
  std::string trace_;
  std::vector<std::string> pins_;
};

class Serve : public LiveCommand {
 public:
  Serve()
      : LiveCommand({"serve", "Run a board in real time until Ctrl-C",
                     "camsim serve ss11x --serial /tmp/camera --eeprom camera.bin"}) {}

  int run() override {
    const ServerOptions options = server_options();
    Simulation simulation(board_options());
    Server server(simulation, options);
    for (const auto& [name, value] : server.environment()) {
      (options.video == "-" ? log_info : print_line)(fmt::format("{}={}", name, value));
    }
    log_info(fmt::format("{} is running; Ctrl-C stops it", simulation.board_name()));
    server.serve();
    return success;
  }
};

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
    const ServerOptions options = server_options();
    if (options.video == "-")
      fail("standard output belongs to the command; give --video a file or a named pipe");
    Simulation simulation(board_options());
    return Server(simulation, options).serve(command_);
  }

 private:
  std::vector<std::string> command_;
};

}  // namespace

std::unique_ptr<Command> serve_command() { return std::make_unique<Serve>(); }
std::unique_ptr<Command> exec_command() { return std::make_unique<Exec>(); }

}  // namespace camsim::cli
