#include "sim/host/live/server.hpp"

#include <algorithm>

#include "sim/host/live/control_calls.hpp"
#include "sim/host/live/snapshots.hpp"
#include "sim/host/os/signals.hpp"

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
  pacer_.is_watched = [this] { return watches_pins(); };
}

Server::~Server() {
  while (!services_.empty()) services_.pop_back();
}

void Server::start() {
  for (const auto& service : services_) service->start();
}

void Server::update_services() {
  simulation_.board().catch_up();
  for (const auto& service : services_) service->update();
}

std::function<void()> Server::open_errand() {
  const auto over = std::make_shared<bool>();
  pacer_.add({never, [over] { return *over; }});
  return [&simulation = simulation_, over] { *over = true, simulation.interrupt(); };
}

bool Server::watches_pins() const { return std::ranges::any_of(services_, &Service::watches_pins); }

void Server::enter_lockstep(std::function<void()> turn) {
  lockstep_turn_ = std::move(turn);
  in_lockstep_ = true;
  loop_.before_handler = nullptr;
}

void Server::leave_lockstep() {
  in_lockstep_ = false;
  pacer_.take_over();
}

BoardStep Server::advance(Time time, Stepping manner) {
  if (manner == Stepping::catching_up && time > now()) simulation_.run_until(time);
  bool took_input = false;
  for (const auto& service : services_) took_input = service->take_input() || took_input;
  if (!took_input && time > now()) {
    time = std::min({time, pacer_.errands_due(), simulation_.next_plan()});
    for (const auto& service : services_) time = std::min(time, service->attention_due());
    simulation_.run_until_interrupted(std::max(time, now()));
  }
  update_services();
  pacer_.end_errands();
  control_.update();

  Board& board = simulation_.board();
  const bool talking = (board.serial() != nullptr && !board.serial()->idle()) ||
                       (board.i2c() != nullptr && board.i2c()->master.busy()) ||
                       (board.spi() != nullptr && board.spi()->busy());
  return {now(), took_input, talking || pacer_.has_errands(),
          watches_pins() || std::ranges::any_of(services_, &Service::may_bring_frames) ||
              simulation_.next_plan() != never};
}

void Server::run(const std::function<bool()>& finished) {
  bool over = finished();
  const EventLoop::Watch signals(loop_, signal_descriptor(), EventLoop::Condition::readable, [&] {
    drain_signal_descriptor();
    over = finished();
  });
  pacer_.anchor();
  while (!over) {
    in_lockstep() ? lockstep_turn_() : pacer_.turn();
    update_services();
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
