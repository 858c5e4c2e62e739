#include "sim/simulation/stimulus.hpp"

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim {

Stimulus::Stimulus(const Path& path, const Names& names, bool needs_input)
    : reader_(wave::open_waveform(path)) {
  std::vector<int> wires;
  std::vector<std::string> wanted;
  for (const Entry& entry : names.all()) {
    if (entry.kind != Entry::Kind::pin || !entry.prepare) continue;
    wanted.push_back(entry.name);
    if (const wave::Signal* signal = reader_->find(entry.name)) {
      wires.push_back(signal->wire);
      inputs_.push_back({entry.prepare("0"), entry.prepare("1"), entry.pin.pulled_high});
    }
  }
  if (wires.empty() && needs_input) {
    fail("{} has none of this board's inputs: {}", path.string(), join(wanted, ", "));
  }
  edges_.emplace(*reader_, wires);
}

Time Stimulus::next_time() { return edges_->peek() != nullptr ? edges_->peek()->at : never; }

void Stimulus::apply_until(Time time) {
  for (; next_time() <= time; edges_->pop()) {
    const wave::Edge& edge = *edges_->peek();
    const Input& input = inputs_[edge.pin];
    const bool driven = edge.level == wave::Level::low || edge.level == wave::Level::high;
    ((driven ? edge.level == wave::Level::high : input.pulled_high) ? input.high : input.low)();
  }
}

}  // namespace camsim
