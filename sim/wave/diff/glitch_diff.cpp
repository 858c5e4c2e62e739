#include "sim/wave/diff/glitch_diff.hpp"

namespace camsim::wave {

void GlitchDiff::add(int side, std::size_t pin, Level level, const Place& place, bool judged) {
  std::deque<Waiting>& waiting = waiting_[pin];
  for (; !waiting.empty(); waiting.pop_front()) {
    const Waiting& first = waiting.front();
    const bool is_near = place.at - first.place.at <= tolerance_;
    if (is_near && first.side == side) break;
    if (is_near && first.level == level) {
      if (judged || first.judged)
        largest_moves_[pin] = std::max(largest_moves_[pin], place.at - first.place.at);
      return waiting.pop_front();
    }
    record(pin, first);
  }
  waiting.push_back({place, side, level, judged});
}

std::map<std::size_t, std::vector<Finding>> GlitchDiff::finish() {
  for (const auto& [pin, waiting] : waiting_) {
    for (const Waiting& glitch : waiting) record(pin, glitch);
  }
  return std::move(findings_);
}

void GlitchDiff::record(std::size_t pin, const Waiting& glitch) {
  if (!glitch.judged) return;
  const Finding::Kind kind = Finding::pulse_only_in(glitch.side);
  std::vector<Finding>& findings = findings_[pin];
  for (Finding& known : findings) {
    if (known.kind == kind && known.level == glitch.level) return void(++known.count);
  }
  findings.push_back({kind, glitch.level, {}, glitch.place});
}

}  // namespace camsim::wave
