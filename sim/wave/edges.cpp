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
      // Field by field: a temporary would be read back before its stores had landed.
      Edge& edge = edges_.emplace_back();
      edge.at = change.at;
      edge.pin = n;
      edge.level = change.level;
      edge.was = pin.level;
    }
    pin.level = change.level;
  }
}

// Stops short only where the batch is full and a new time begins.
void Edges::apply_changes() {
  constexpr std::size_t batch = 2048;
  const Change* change = changes_.data() + applied_;
  const Change* const end = changes_.data() + changes_.size();
  for (; change != end && (edges_.size() < batch || change->at == edges_.back().at); ++change) {
    apply(*change);
  }
  applied_ = change - changes_.data();
}

// A batch of edges always ends between two times, so that all changes at one time meet.
bool Edges::refill() {
  edges_.clear();
  while (edges_.empty() && !ended_) {
    for (apply_changes(); applied_ == changes_.size(); apply_changes()) {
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
  next_ = edges_.data();
  last_ = next_ + edges_.size();
  return !edges_.empty();
}

}  // namespace camsim::wave
