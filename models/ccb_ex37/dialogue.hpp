// The order of answers: one write at a time runs from ACK to DONE, and the next gets PEND.
#pragma once

#include <optional>

#include "models/ccb_ex37/commands.hpp"

namespace camsim::ccb_ex37 {

class Dialogue {
 public:
  Dialogue(const Figures& figures, Commands& commands) : figures_(figures), commands_(commands) {}

  /// Call once a field. `at_rest`: no motor or one-shot that a write may have started is running.
  /// `heard`: the host takes the answers, and so can tell when a write has ended.
  Bytes run_field(Time now, const std::vector<Packet>& requests, bool at_rest, bool heard);

  bool writing() const { return fields_writing_.has_value(); }
  bool full() const { return pending_.has_value(); }

 private:
  Bytes answer(const Packet& request);
  void check_interval(Time now, bool heard);

  const Figures& figures_;
  Commands& commands_;
  std::optional<int> fields_writing_;
  std::optional<Packet> pending_;
  std::optional<Time> last_unheard_write_;
};

}  // namespace camsim::ccb_ex37
