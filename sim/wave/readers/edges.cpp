#include "sim/wave/readers/edges.hpp"

#include <algorithm>
#include <utility>

#include "sim/base/stop.hpp"

namespace camsim::wave {
namespace {

constexpr std::size_t edges_in_batch = 1024;

Level inverse(Level level) {
  if (level > Level::high) return level;
  return level == Level::high ? Level::low : Level::high;
}

}  // namespace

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
        change_again(n, level);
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

void Edges::change_again(int pin, Level level) {
  const auto bit = [](Level one) { return 1U << static_cast<int>(one); };
  const Pin& state = pins_[pin];
  const Time at = state.changed;
  state.edge->level = level;
  has_undone_edges_ = true;

  Restless& restless = restless_[pin];
  if (std::exchange(restless.moment, at) != at)
    restless.levels_held = bit(state.edge->was) | bit(state.level);
  const bool comes_back = (restless.levels_held & bit(level)) != 0;
  restless.levels_held = bit(level) | (comes_back ? 0 : restless.levels_held);
  if (!comes_back) return;
  if (at >= counted_.first && at <= counted_.second && restless.glitches.count++ == 0)
    restless.glitches.first = at;
  if (visit_glitch_) visit_glitch_({at, pin, state.inverted ? inverse(state.level) : state.level});
}

GlitchCount Edges::glitches(int pin) const {
  const auto restless = restless_.find(pin);
  return restless == restless_.end() ? GlitchCount() : restless->second.glitches;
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
    if (std::exchange(has_undone_edges_, false)) {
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
    edge->level = inverse(edge->level);
    edge->was = inverse(edge->was);
  }
}

}  // namespace camsim::wave
