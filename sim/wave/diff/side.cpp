#include "sim/wave/diff/side.hpp"

#include "sim/base/error.hpp"

namespace camsim::wave {

Side::Side(Reader& reader, const std::vector<int>& wires, const Window& window)
    : reader_(reader),
      window_(window),
      edges_(reader, wires),
      last_edges_(wires.size(), {{}, 0, Level::unknown, Level::unknown}) {}

void Side::correct_clock(double rate, Time offset) {
  excess_ = rate / (1 + rate);
  offset_ = offset;
}

void Side::start(Locator* locator) {
  // A corrected clock must not move the file's first levels, or its first edges, across time 0.
  const bool is_whole = window_.from == Time::zero();
  for (; next_time() != never && (is_whole ? edge().at : next_time()) <= window_.from; pass()) {
    if (locator != nullptr && edge().pin < Locator::pin_count) locator->follow(edge().pin, edge());
  }
  window_.require_within(reader_);
}

void Side::align(const Alignment& alignment) {
  const bool starts_past_edge = held(aligning_pin).level == alignment.level_after();
  Time found = never;
  for (; next_time() != never && edge().at <= std::min(found, window_.to); pass()) {
    if (alignment.is(edge())) found = edge().at;
  }
  if (found == never) {
    std::string text = fmt::format("{} never {}s", alignment.pin, alignment.edge_name());
    if (window_.from > Time::zero()) text += " after " + with_digits(window_.from);
    if (window_.to != never) text += " up to " + with_digits(window_.to);
    if (starts_past_edge) text += fmt::format("; it starts {}", name_of(alignment.level_after()));
    fail("{}: {}", reader_.path().string(), text);
  }
  origin_ = found;
  is_aligned_ = true;
}

PinDiff::Held Side::held(int pin) const {
  const Edge& last = last_edges_[pin];
  return {last.level, common_time(last.at), last.at > Time::zero()};
}

void Side::keep_glitches(int end_of_pins) {
  // A stretch without edges is read in one go, however many glitches it has.
  constexpr std::size_t most_queued = 1 << 19;
  edges_.on_glitch([this, end_of_pins](const Glitch& glitch) {
    if (glitch.pin < first_compared || glitch.pin >= end_of_pins) return;
    if (glitches_.size() == most_queued) last_lost_glitch_ = take_glitch().at;
    glitches_.push_back(glitch);
  });
}

Glitch Side::take_glitch() {
  const Glitch first = glitches_.front();
  glitches_.pop_front();
  return first;
}

}  // namespace camsim::wave
