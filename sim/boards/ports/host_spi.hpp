// A microcomputer on a board's clocked serial port: least significant bit first, the clock high at
// rest, and a cycle's pause between bytes.
#pragma once

#include <deque>
#include <functional>

#include "models/common/bytes.hpp"
#include "models/common/task_process.hpp"
#include "sim/boards/ports/link_faults.hpp"

namespace camsim {

class HostSpi : public Module {
 public:
  OutputPin XCS{"XCS"}, SCK{"SCK"}, MOSI{"MOSI"};
  InputPin MISO{"MISO", true};

  /// When a packet of this length could next start without running into a prohibited period.
  std::function<Time(Time length)> next_opening;
  /// The longest that the device works on a packet.
  Time longest_processing{};

  struct Packet {
    Bytes bytes;
    int hertz = 250'000;
    bool waits_for_opening = true;
    std::function<void(const Bytes& received)> done = {};
    /// XCS stays low, so that the next packet continues this one.
    bool holds = false;
    Time pause = {};  ///< After the last byte.
  };

  LinkFaults faults;
  /// Sees each packet as the host gives it, and may add to its `done`.
  std::function<void(Packet&)> on_submit;

  explicit HostSpi(const sc_module_name& name);

  void submit(Packet packet);
  bool busy() const { return !queue_.empty(); }
  /// Returns whether no packet is on its way, and XCS is high.
  bool idle() const { return queue_.empty() && !selected_; }
  /// Returns how long to wait before asking again, or 0 if the device has had `longest_processing`
  /// for the last packet. `submit` does not wait for that, as it is a host program's duty.
  Time rest_needed() const;

 private:
  Time length_of_selection() const;
  Task<> work();
  Bytes lose_rest(const Packet& packet, Bytes received);
  Task<Bytes> exchange(const Packet& packet);

  Dice dice_{faults, 4};
  std::deque<Packet> queue_;
  bool selected_ = false;
  bool gives_work_ = false;  // The present selection is more than a dummy packet of zeros.
  Time rested_at_{};
  sc_event submitted_;
  TaskProcess worker_{"work", [this] { return work(); }};
};

}  // namespace camsim
