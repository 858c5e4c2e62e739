#include "sim/wave/edges.hpp"

#include <utility>

#include "sim/base/signals.hpp"

namespace camsim::wave {

Edges::Edges(Reader& reader, const std::vector<int>& wires)
    : reader_(reader), first_pin_of_wire_(reader.wire_count(), -1), pins_(wires.size()) {
  for (int pin = static_cast<int>(wires.size()) - 1; pin >= 0; --pin) {
    if (wires[pin] < 0) continue;
    pins_[pin].next_on_wire = std::exchange(first_pin_of_wire_[wires[pin]], pin);
  }
}

inline void Edges::apply(const Change& change) {
  for (int n = first_pin_of_wire_[change.wire]; n >= 0; n = pins_[n].next_on_wire) {
    Pin& pin = pins_[n];
    if (pin.level == change.level) continue;
    if (pin.changed == change.at) {
      edges_[pin.edge].level = change.level;
      has_glitches_ = true;
    } else {
      pin.changed = change.at;
      pin.edge = edges_.size();
      edges_.push_back({change.at, n, change.level, pin.level});
    }
    pin.level = change.level;
  }
}

// A batch of edges always ends between two times, so that all changes at one time meet.
bool Edges::refill() {
  constexpr std::size_t batch = 2048;
  edges_.clear();
  next_ = 0;
  while (edges_.empty() && !ended_) {
    while (edges_.size() < batch || applied_ == changes_.size() ||
           changes_[applied_].at == edges_.back().at) {
      if (applied_ < changes_.size()) {
        apply(changes_[applied_++]);
        continue;
      }
      throw_if_stopped();
      changes_.clear();
      applied_ = 0;
      ended_ = !reader_.read(changes_);
      if (ended_) break;
    }
    if (std::exchange(has_glitches_, false)) {
      std::erase_if(edges_, [](const Edge& edge) { return edge.level == edge.was; });
    }
  }
  return !edges_.empty();
}

}  // namespace camsim::wave
