// A board running live, with everything through which hosts reach it.
#pragma once

#include <functional>
#include <optional>

#include "sim/boards/recording.hpp"
#include "sim/host/control_server.hpp"
#include "sim/host/launcher.hpp"
#include "sim/host/live_video.hpp"
#include "sim/host/pacer.hpp"
#include "sim/host/serial_bridge.hpp"
#include "sim/host/snapshots.hpp"

namespace camsim {

struct ServerOptions {
  Path serial;
  Path control;
  Path video;
  Path trace;
  std::vector<std::string> pins;
  double speed = 1;
  bool cold = false;  ///< Hosts may talk from power-on, instead of once it has finished.
};

class Server {
 public:
  Server(Simulation& simulation, const ServerOptions& options);

  /// CAMSIM_CONTROL, and CAMSIM_SERIAL if the board has a serial port.
  Launcher::Environment environment() const;

  /// Until the user asks for a stop.
  void serve();
  /// Until the command has ended. Returns its exit status.
  int serve(const std::vector<std::string>& command);

 private:
  void run(const std::function<bool()>& finished);
  void shut_down();

  Simulation& simulation_;
  double speed_;
  EventLoop loop_;
  ControlServer control_;
  Snapshots snapshots_{control_, simulation_};
  std::optional<LiveVideo> video_;
  std::optional<Recording> recording_;
  std::optional<SerialBridge> serial_;
};

}  // namespace camsim
