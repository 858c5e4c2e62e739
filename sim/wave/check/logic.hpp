// A small event-driven logic simulator, in which a rule's conditions and events are worked out.
// An edge costs only what depends on it.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <memory>
#include <vector>

#include "models/common/time.hpp"

namespace camsim::wave {

/// A truth value. That of an event stays true, and "changes" whenever the event happens.
struct Net {
  /// Some of the processes, as bits of one word of `Logic`'s set.
  struct Listeners {
    std::size_t word;
    std::uint64_t bits;
  };

  Time changed = never;
  bool value = false;
  /// False while a pin behind it is x or z. It then has no changes.
  bool known = false;
  /// These two are indexed by the new value.
  std::array<Tick, 2> changes{};
  std::array<std::vector<Listeners>, 2> listeners;
};

/// A view of a net that accepts one of its values, or both. It serves as a condition, and as the
/// event that the net takes such a value.
struct Tap {
  static constexpr unsigned low = 1, high = 2, both = 3;

  Net* net = nullptr;
  unsigned values = high;

  bool accepts(bool value) const { return (values >> static_cast<int>(value) & 1) != 0; }
  Tap inverse() const { return {net, values ^ both}; }

  bool holds() const { return accepts(net->value); }
  /// Whether it held just before this moment, which is what a flip-flop would see.
  bool held(Time now) const { return accepts(net->value != (net->changed == now)); }
  bool fires(Time now) const { return net->changed == now && holds(); }
  /// How often it has fired before this moment.
  Tick count_before(Time now) const {
    return (accepts(false) ? net->changes[0] : 0) + (accepts(true) ? net->changes[1] : 0) -
           (fires(now) ? 1 : 0);
  }
};

class Logic {
 public:
  /// A gate or a meter.
  class Process {
   public:
    Process() = default;
    Process(const Process&) = delete;
    virtual ~Process() = default;
    /// Called at most once in a moment, after all that was added before it.
    virtual void run(Time now) = 0;
  };

  /// Adds a process that runs whenever one of `triggers` fires, and in every unusual moment.
  template <typename Kind>
  Kind& add(std::unique_ptr<Kind> process, const std::vector<Tap>& triggers) {
    Kind& added = *process;
    adopt(std::move(process), triggers);
    return added;
  }

  /// Changes a net, or lets an event happen.
  void drive(Net& net, bool value, Time now) {
    net.changed = now;
    net.value = value;
    ++net.changes[value ? 1 : 0];
    for (const auto& [word, bits] : net.listeners[value ? 1 : 0]) due_[word] |= bits;
  }

  /// Has every process run in this moment. It is for what is rare, such as a pin that becomes x, so
  /// that the usual path need not look for it.
  void mark_unusual();
  bool is_unusual() const { return is_unusual_; }

  /// Runs the processes that this moment's changes concern.
  void settle(Time now) {
    for (std::size_t word = 0; word < due_.size(); ++word) {
      while (due_[word] != 0) {
        const auto bit = static_cast<std::size_t>(std::countr_zero(due_[word]));
        due_[word] &= due_[word] - 1;
        processes_[64 * word + bit]->run(now);
      }
    }
    is_unusual_ = false;
  }

 private:
  void adopt(std::unique_ptr<Process> process, const std::vector<Tap>& triggers);

  std::vector<std::unique_ptr<Process>> processes_;
  std::vector<std::uint64_t> due_;
  bool is_unusual_ = false;
};

}  // namespace camsim::wave
