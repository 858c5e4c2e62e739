#include "sim/host/live/server.hpp"

#include <algorithm>

#include "sim/base/signals.hpp"
#include "sim/host/live/control_calls.hpp"
#include "sim/host/live/snapshots.hpp"

namespace camsim {

Server::Server(Simulation& simulation, const Path& control, double speed)
    : simulation_(simulation),
      control_(loop_, control),
      pacer_(simulation, loop_, speed),
      environment_{{"CAMSIM_CONTROL", absolute(control_.path())}} {
  add_board_calls(*this);
  add_time_calls(*this);
  add_port_calls(*this);
  add_snap_call(*this);
}

Server::~Server() {
  while (!services_.empty()) services_.pop_back();
}

void Server::start() {
  for (const auto& service : services_) service->start();
}

void Server::run(const std::function<bool()>& finished) {
  bool over = finished();
  const EventLoop::Watch signals(loop_, signal_descriptor(), EventLoop::Condition::readable, [&] {
    drain_signal_descriptor();
    over = finished();
  });
  pacer_.anchor();
  while (!over) {
    pacer_.turn();
    simulation_.board().catch_up();
    for (const auto& service : services_) service->update();
    control_.update();
  }
}

void Server::shut_down() {
  // A command such as `printf ... >$CAMSIM_SERIAL` ends before its bytes have crossed the wire.
  const Time limit = now() + 100s;
  while (!stop_requested() && now() < limit && !std::ranges::all_of(services_, &Service::drained)) {
    simulation_.run_until(now() + 1ms);
  }
  simulation_.shut_down();
  for (const auto& service : services_) service->finish();
}

}  // namespace camsim
