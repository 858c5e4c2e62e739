#include "models/imaging/charge/sampled_node.hpp"

#include "models/imaging/charge/packet_kernels.hpp"

namespace camsim::imaging {
namespace {

/// Shrinking would have the next long row cleared for nothing.
int* with_room(std::vector<int>& row, std::size_t count) {
  if (row.size() < count) row.resize(count);
  return row.data();
}

}  // namespace

void SampledNode::receive(std::span<const int> packets) {
  int electrons = electrons_;
  for (const int packet : packets) electrons = std::min(electrons + packet, capacity_);
  electrons_ = electrons;
}

/// Returns a row with the first packet of each pass, then one with the second, and so on.
const int* SampledNode::sorted_by_step(std::span<const int> packets, int steps) {
  if (steps <= 1) return packets.data();
  int* sorted = with_room(by_step_, packets.size());
  for (int step = 0; step < steps; ++step) {
    for (int pass = 0; pass < passes_; ++pass) *sorted++ = packets[pass * steps + step];
  }
  return by_step_.data();
}

/// Works out the node's charge as each pass begins. It is what came after the last reset of the
/// pass before, so only without a reset does one pass depend on all the others.
void SampledNode::find_starts(std::span<const int> packets, const int* by_step, int steps) {
  int* nodes = with_room(nodes_, passes_ + 1);
  nodes[0] = electrons_;
  const auto all = events();
  const auto emptying = std::find(all.rbegin(), all.rend(), Event::emptying);
  if (emptying == all.rend()) {
    for (int pass = 0; pass < passes_; ++pass) {
      receive(packets.subspan(std::size_t{1} * pass * steps, steps));
      nodes[pass + 1] = electrons_;
    }
    return;
  }
  std::fill_n(nodes + 1, passes_, 0);
  for (auto step = steps - std::count(all.rbegin(), emptying, Event::packet); step < steps; ++step)
    gather_row(by_step + step * passes_, capacity_, passes_, nodes + 1);
  electrons_ = nodes[passes_];
}

// Each event of the pass acts on all passes side by side.
void SampledNode::repeat_pass(int passes, std::span<const int> packets) {
  passes_ = passes;
  const int steps = packets_in_pass();
  // While the register rests, the node soon does too.
  if (steps == 0 && pass_.signals <= 1 && pass_.electrons == electrons_ &&
      pass_.reference == reference_) {
    std::fill_n(with_room(signals_, passes), passes, pass_.last_signal);
    return;
  }
  const int* arriving = sorted_by_step(packets, steps);
  find_starts(packets, arriving, steps);
  int* nodes = nodes_.data();
  int* old_references = with_room(references_, passes + 1);
  int* new_references = old_references + 1;
  const auto sample = [&](bool is_in_reset, int* out) {
    is_in_reset ? std::fill_n(out, passes, level_in_reset_) : std::copy_n(nodes, passes, out);
  };

  int signals = 0;
  int early_signals = 0;  // Their reference is that of the pass before.
  bool has_reference = false;
  for (const Event event : events()) {
    if (event == Event::packet) {
      gather_row(arriving, capacity_, passes, nodes);
      arriving += passes;
    } else if (event == Event::emptying) {
      std::fill_n(nodes, passes, 0);
    } else if (event == Event::reference || event == Event::reference_in_reset) {
      sample(event == Event::reference_in_reset, new_references);
      has_reference = true;
    } else {
      const std::size_t start = std::size_t{1} * signals++ * passes;
      int* row = with_room(signals_, start + passes) + start;
      sample(event == Event::signal_in_reset, row);
      has_reference ? subtract_row(new_references, passes, row) : void(++early_signals);
    }
  }
  std::fill_n(old_references, has_reference ? 1 : passes + 1, reference_);
  for (int n = 0; n < early_signals; ++n)
    subtract_row(old_references, passes, &signals_[std::size_t{1} * n * passes]);
  reference_ = old_references[passes];
}

}  // namespace camsim::imaging
