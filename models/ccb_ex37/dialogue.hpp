// The order of answers: one write at a time runs until its DONE, and the next gets PEND for an ACK.
#pragma once

#include <optional>

#include "models/ccb_ex37/commands.hpp"
#include "models/common/traffic.hpp"

namespace camsim::ccb_ex37 {

class Dialogue {
 public:
  Dialogue(const Figures& figures, Commands& commands) : figures_(figures), commands_(commands) {}

  /// Call once a field. `at_rest`: no motor or one-shot that a write may have started is running.
  /// `heard`: the host takes the answers, and so can tell when a write has ended. While traffic is
  /// heard, `tell` gets exchanges whose replies add up to the bytes returned.
  Bytes run_field(Time now, const std::vector<Packet>& requests, bool at_rest, bool heard,
                  const Announcer& tell = announce);

  bool writing() const { return fields_writing_.has_value(); }
  bool full() const { return pending_.has_value(); }

 private:
  Bytes answer(const Packet& request, Time now);
  Bytes carry_out(const Packet& request);
  void finish_write(Time now);
  void extend_time(Time now);
  void check_interval(Time now, bool heard);
  void say(const char* name, Response kind);

  const Figures& figures_;
  Commands& commands_;
  std::optional<int> fields_writing_;
  std::optional<Packet> pending_;
  // T2 runs from a write's ACK, or from the last PEND that it got.
  Time write_acknowledged_{};
  Time pending_acknowledged_{};
  std::optional<Time> last_unheard_write_;

  // Of the present field.
  Bytes out_;
  std::vector<Exchange> exchanges_;
};

}  // namespace camsim::ccb_ex37
