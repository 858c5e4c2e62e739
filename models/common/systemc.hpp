// The one place that includes SystemC, with what all our modules add to it.
#pragma once

#include <cmath>
#include <functional>
#include <initializer_list>
#include <memory>
#include <systemc>

#include "models/common/time.hpp"

namespace camsim {

using sc_core::sc_event;
using sc_core::sc_module;
using sc_core::sc_module_name;

/// Pins are written by several processes of one chip, and by the application between runs.
using Wire = sc_core::sc_signal<bool, sc_core::SC_UNCHECKED_WRITERS>;

/// A line with a pull-up, which devices either pull to '0' or release to 'Z'.
using OpenDrainWire = sc_core::sc_signal_resolved;
using OpenDrainPin = sc_core::sc_inout_resolved;

/// Returns the level of an open-drain line, which is high unless something pulls it low.
inline bool is_high(const sc_dt::sc_logic& level) { return level != sc_dt::SC_LOGIC_0; }
/// Pulls an open-drain line low, or releases it. Each process is a driver of its own, so the one
/// that pulled must also release.
inline void pull_low(OpenDrainPin& pin, bool low) {
  pin.write(low ? sc_dt::SC_LOGIC_0 : sc_dt::SC_LOGIC_Z);
}

/// Returns the number of kernel ticks in a picosecond. A bench may choose a finer resolution than
/// that; a coarser one is an error.
std::int64_t kernel_ticks_per_picosecond();

/// Converts a SystemC time, rounding down to picoseconds.
inline Time from_kernel(const sc_core::sc_time& time) {
  return Time(static_cast<std::int64_t>(time.value()) / kernel_ticks_per_picosecond());
}
/// Converts a time, which must not be negative, to SystemC's.
inline sc_core::sc_time to_kernel(Time time) {
  return sc_core::sc_time::from_value(time.count() * kernel_ticks_per_picosecond());
}
/// Returns the simulated time of the current kernel.
inline Time now() { return from_kernel(sc_core::sc_time_stamp()); }

/// Suspends the calling SystemC thread for this long. A `Task` awaits `wait_for` instead.
inline void sleep_for(Time time) { sc_core::wait(to_kernel(time)); }

/// An input that may be left open, like a pin with a pull resistor.
class InputPin : public sc_core::sc_in<bool> {
 public:
  InputPin(const char* name, bool pulled_high) : sc_in<bool>(name), pulled_high_(pulled_high) {}

  /// Returns whether nothing is bound to the pin. That is known once elaboration has ended.
  bool is_open() const { return pull_ != nullptr; }

 private:
  void before_end_of_elaboration() override;

  bool pulled_high_;
  std::unique_ptr<Wire> pull_;
};

/// An output that may be left open. It costs nothing then.
class OutputPin : public sc_core::sc_port<sc_core::sc_signal_inout_if<bool>, 1,
                                          sc_core::SC_ZERO_OR_MORE_BOUND> {
 public:
  explicit OutputPin(const char* name) : sc_port(name) {}

  /// Returns whether a signal is bound to the pin. That is known once elaboration has ended.
  bool is_bound() const { return size() > 0; }
  /// Drives the signal, if there is one.
  void write(bool level) {
    if (is_bound()) (*this)->write(level);
  }
};

/// A module whose processes are lambdas, which reads the same in SystemC 2 and 3.
class Module : public sc_module {
 public:
  /// Something that wakes a process: an event, or any change of a port or signal.
  class Trigger {
   public:
    // NOLINTBEGIN(google-explicit-constructor)
    Trigger(const sc_event& event)
        : add_([&event](auto& options) { options.set_sensitivity(&event); }) {}
    Trigger(sc_core::sc_port_base& port)
        : add_([&port](auto& options) { options.set_sensitivity(&port); }) {}
    Trigger(sc_core::sc_event_finder& edge)
        : add_([&edge](auto& options) { options.set_sensitivity(&edge); }) {}
    // NOLINTEND(google-explicit-constructor)

   private:
    friend class Module;
    std::function<void(sc_core::sc_spawn_options&)> add_;
  };

 protected:
  explicit Module(const sc_module_name& name) : sc_module(name) {}

  /// Makes a method process called `name`, which runs `action` whenever a trigger fires. Call it
  /// from the module's constructor. `action` must not wait.
  void on(const char* name, const std::vector<Trigger>& triggers, std::function<void()> action);

  /// Makes a process as `on` does, which also runs once at the start of the simulation.
  void at_start_and_on(const char* name, const std::vector<Trigger>& triggers,
                       std::function<void()> action);

  /// Makes a method process that runs `action` whenever a trigger fires, and lets SystemC name it.
  void on(const std::vector<Trigger>& triggers, std::function<void()> action);

  /// Makes a method process that runs `action` at the start of the simulation and whenever a
  /// trigger fires, and lets SystemC name it.
  void at_start_and_on(const std::vector<Trigger>& triggers, std::function<void()> action);

  /// Makes a SystemC thread that runs `body` from the start of the simulation, and returns its
  /// handle. `body` may wait. A `TaskProcess` does the same without a stack of its own.
  sc_core::sc_process_handle thread(std::function<void()> body);

 private:
  void method(const char* name, const std::vector<Trigger>& triggers, std::function<void()> action,
              bool at_start);
};

}  // namespace camsim
