#include "sim/host/server.hpp"

#include <functional>

#include "sim/base/error.hpp"
#include "sim/base/signals.hpp"
#include "sim/host/control_calls.hpp"
#include "sim/host/i2c_dev.hpp"

namespace camsim {

Server::Server(Simulation& simulation, const ServerOptions& options)
    : simulation_(simulation), speed_(options.speed), control_(loop_, options.control) {
  HostSerial* cable = simulation.board().serial();
  if (cable == nullptr && !options.serial.empty()) {
    fail("the board {} has no serial port", simulation.board_name());
  }
  add_board_calls(control_, simulation);
  if (!options.trace.empty()) {
    recording_.emplace(simulation, options.trace, choose_pins(simulation.names(), options.pins));
  }
  if (!options.cold) simulation.finish_power_on();
  if (!options.video.empty()) video_.emplace(simulation, loop_, options.video);
  // Last, because scripts take the link's appearance for the sign that the board is up.
  if (cable != nullptr) serial_.emplace(loop_, *cable, options.serial);
}

Launcher::Environment Server::environment() const {
  Launcher::Environment variables{{"CAMSIM_CONTROL", control_.path()}};
  if (serial_) variables["CAMSIM_SERIAL"] = absolute(serial_->path());
  return variables;
}

void Server::serve() {
  run(stop_requested);
  shut_down();
}

int Server::serve(const std::vector<std::string>& command) {
  Launcher::Environment variables = environment();
  VirtualFiles files;
  if (HostI2c* bus = simulation_.board().i2c()) {
    const int number = free_i2c_bus_number();
    add_i2c_dev(files, *bus, number, simulation_.board_name());
    variables["CAMSIM_I2C_BUS"] = std::to_string(number);
  }
  Launcher launcher(loop_, command, variables, std::move(files));
  run([&] { return launcher.finished(); });
  shut_down();
  return launcher.exit_status();
}

void Server::run(const std::function<bool()>& finished) {
  bool over = finished();
  const EventLoop::Watch signals(loop_, signal_descriptor(), EventLoop::Condition::readable, [&] {
    drain_signal_descriptor();
    over = finished();
  });
  Pacer pacer(simulation_, loop_, speed_);
  while (!over) {
    pacer.turn();
    simulation_.board().catch_up();
    if (video_) video_->update();
    snapshots_.update();
    control_.update();
    if (serial_) serial_->update();
  }
}

void Server::shut_down() {
  if (video_) video_->finish();
  // A command such as `printf ... >$CAMSIM_SERIAL` ends before its bytes have crossed the wire.
  const Time limit = now() + 100s;
  while (serial_ && !stop_requested() && now() < limit && !serial_->drained()) {
    simulation_.run_until(now() + 1ms);
  }
  simulation_.shut_down();
  if (recording_) recording_->finish();
}

}  // namespace camsim
