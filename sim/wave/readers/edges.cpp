#include "sim/wave/readers/edges.hpp"

#include <algorithm>
#include <utility>

#include "sim/base/stop.hpp"

namespace camsim::wave {
namespace {
constexpr std::size_t edges_in_batch = 1024;
}

// The last moment of a full batch may still add an edge for each pin.
Edges::Edges(Reader& reader, const std::vector<int>& wires)
    : reader_(reader),
      first_pin_of_wire_(reader.wire_count(), -1),
      pins_(wires.size()),
      edges_(edges_in_batch + wires.size()) {
  std::vector<int> wanted;
  for (int pin = static_cast<int>(wires.size()) - 1; pin >= 0; --pin) {
    if (wires[pin] < 0) continue;
    wanted.push_back(wires[pin] % reader.wire_count());
    pins_[pin].next_on_wire = std::exchange(first_pin_of_wire_[wanted.back()], pin);
    pins_[pin].inverted = wires[pin] >= reader.wire_count();
    has_inverted_ = has_inverted_ || pins_[pin].inverted;
  }
  reader.read_only(wanted);
}

// Stops short only where the batch is full and a new time begins.
void Edges::apply_changes() {
  // Locals stay in registers, which members cannot while edges are being stored.
  const Change* change = changes_.data() + applied_;
  const Change* const end = changes_.data() + changes_.size();
  const int* const first_pin_of_wire = first_pin_of_wire_.data();
  Pin* const pins = pins_.data();
  const Edge* const full = edges_.data() + edges_in_batch;
  Edge* out = last_;
  for (; change != end && (out < full || change->at == out[-1].at); ++change) {
    const auto [at, wire, level] = *change;
    for (int n = first_pin_of_wire[wire]; n >= 0; n = pins[n].next_on_wire) {
      Pin& pin = pins[n];
      if (pin.level == level) continue;
      if (pin.changed == at) [[unlikely]] {
        pin.edge->level = level;
        has_glitches_ = true;
      } else {
        pin.changed = at;
        pin.edge = out;
        *out++ = {at, n, level, pin.level};
      }
      pin.level = level;
    }
  }
  last_ = out;
  applied_ = change - changes_.data();
}

// A batch of edges always ends between two times, so that all changes at one time meet.
bool Edges::refill() {
  next_ = last_ = edges_.data();
  while (next_ == last_ && !ended_) {
    for (apply_changes(); applied_ == changes_.size(); apply_changes()) {
      throw_if_stopped();
      changes_.clear();
      applied_ = 0;
      ended_ = !reader_.read(changes_);
      if (ended_) break;
    }
    if (std::exchange(has_glitches_, false)) {
      last_ = std::remove_if(edges_.data(), last_,
                             [](const Edge& edge) { return edge.level == edge.was; });
    }
  }
  if (has_inverted_) invert_batch();
  return next_ != last_;
}

void Edges::invert_batch() {
  for (Edge* edge = edges_.data(); edge != last_; ++edge) {
    if (!pins_[edge->pin].inverted) continue;
    for (Level* level : {&edge->level, &edge->was}) {
      if (*level <= Level::high) *level = *level == Level::high ? Level::low : Level::high;
    }
  }
}

}  // namespace camsim::wave
