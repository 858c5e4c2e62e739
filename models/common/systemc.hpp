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

inline bool is_high(const sc_dt::sc_logic& level) { return level != sc_dt::SC_LOGIC_0; }
inline void pull_low(OpenDrainPin& pin, bool low) {
  pin.write(low ? sc_dt::SC_LOGIC_0 : sc_dt::SC_LOGIC_Z);
}

/// Kernel ticks in a picosecond. A bench may choose a finer resolution, but not a coarser one.
std::int64_t kernel_ticks_per_picosecond();

inline Time from_kernel(const sc_core::sc_time& time) {
  return Time(static_cast<std::int64_t>(time.value()) / kernel_ticks_per_picosecond());
}
inline sc_core::sc_time to_kernel(Time time) {
  return sc_core::sc_time::from_value(time.count() * kernel_ticks_per_picosecond());
}
inline Time now() { return from_kernel(sc_core::sc_time_stamp()); }

/// For threads only.
inline void sleep_for(Time time) { sc_core::wait(to_kernel(time)); }

/// An input that may be left open, like a pin with a pull resistor.
class InputPin : public sc_core::sc_in<bool> {
 public:
  InputPin(const char* name, bool pulled_high) : sc_in<bool>(name), pulled_high_(pulled_high) {}

  /// Known once elaboration has ended.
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

  bool is_bound() const { return size() > 0; }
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

  /// Makes a method process as above, and leaves it to SystemC to number it.
  void on(const std::vector<Trigger>& triggers, std::function<void()> action);

  /// Likewise, and once at the start of the simulation.
  void at_start_and_on(const std::vector<Trigger>& triggers, std::function<void()> action);

  /// Runs `body`, which may wait.
  sc_core::sc_process_handle thread(std::function<void()> body);

 private:
  void method(const char* name, const std::vector<Trigger>& triggers, std::function<void()> action,
              bool at_start);
};

}  // namespace camsim
