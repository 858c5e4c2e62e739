// A board running live, with the services through which hosts reach it.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "sim/host/control/control_server.hpp"
#include "sim/host/live/board_step.hpp"
#include "sim/host/live/pacer.hpp"
#include "sim/host/live/service.hpp"

namespace camsim {

class Server {
 public:
  using Environment = std::map<std::string, std::string>;

  /// An empty `control` lets the socket choose its own path.
  Server(Simulation& simulation, const Path& control, double speed);
  ~Server();

  Simulation& simulation() { return simulation_; }
  EventLoop& loop() { return loop_; }
  ControlServer& control() { return control_; }
  Pacer& pacer() { return pacer_; }
  /// The variables by which a host finds the board. Services add theirs.
  Environment& environment() { return environment_; }

  template <typename Type, typename... Arguments>
  Type& add(Arguments&&... arguments) {
    auto service = std::make_unique<Type>(std::forward<Arguments>(arguments)...);
    Type& added = *service;
    services_.push_back(std::move(service));
    return added;
  }

  /// Null if there is none.
  template <typename Type>
  Type* find() const {
    for (const auto& service : services_) {
      if (auto* found = dynamic_cast<Type*>(service.get())) return found;
    }
    return nullptr;
  }

  /// A paused board runs until what this returns has been called.
  std::function<void()> open_errand();

  /// From now on the pacer rests. `run` calls `turn` over and over, and only `advance` moves time.
  void enter_lockstep(std::function<void()> turn);
  void leave_lockstep();
  bool in_lockstep() const { return in_lockstep_; }
  /// An attentive step that finds input takes no time.
  BoardStep advance(Time time, Stepping manner);

  void start();
  /// Hands the hosts all that has happened so far.
  void update_services();
  /// `finished` is asked at the start, and after each signal to this process.
  void run(const std::function<bool()>& finished);
  /// Lets the board finish what hosts have asked of it, and closes the services' files.
  void shut_down();

 private:
  bool watches_pins() const;

  Simulation& simulation_;
  EventLoop loop_;
  ControlServer control_;
  Pacer pacer_;
  Environment environment_;
  bool in_lockstep_ = false;
  std::function<void()> lockstep_turn_;
  std::vector<std::unique_ptr<Service>> services_;
};

}  // namespace camsim
