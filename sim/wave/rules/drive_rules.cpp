#include "sim/wave/rules/drive_rules.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace camsim::wave {

using namespace role;

DriveRules::DriveRules(Time resolution)
    : order_{"phase-order", {XV1, XV2, XV3, XV4}, 0, 0, "gates out of turn"},
      overlap_{"phase-overlap",
               {XV1, XV2, XV3, XV4},
               100e-9,
               std::numeric_limits<double>::infinity(),
               {},
               std::min(to_seconds(resolution), 50e-9)},
      barrier_{"phase-barrier", {XV1, XV2, XV3, XV4}, 0, 3, "gates high"},
      h_rest_{"h-at-rest", {XV1, XV2, XV3, XV4, H1, H2}, 0, 0, "H edges in a transfer"},
      discharge_{"xsub-outside-blanking", {XSUB, CBLK}, 0, 0},
      readout_{"readout-out-of-phase", {XSG1, XSG2, XV1, XV3}, 0, 0},
      containments_{{{XSUB, CBLK, &discharge_}, {XSG1, XV1, &readout_}, {XSG2, XV3, &readout_}}} {
  levels_.fill(Level::unknown);
}

std::vector<Gauge> DriveRules::gauges() {
  end_burst();
  return {order_, overlap_, barrier_, h_rest_, discharge_, readout_};
}

void DriveRules::follow(const Edge& edge, const Place& place) {
  constexpr Time longest_pause = 8us;
  constexpr std::size_t longest_burst = 64;
  for (Containment& rule : containments_) follow_containment(rule, edge, place);
  levels_[edge.pin] = edge.level;
  last_edge_ = edge.at;
  if (!edge.rises() && !edge.falls()) return;

  if (edge.pin == H1 || edge.pin == H2) ++h_edges_;
  if (edge.pin == XSG1 || edge.pin == XSG2) last_xsg_ = edge.at;
  if (edge.pin < XV1 || edge.pin > XV4) return;
  if (!burst_.empty() &&
      (edge.at - burst_.back().place.at > longest_pause || burst_.size() == longest_burst)) {
    end_burst();
  }
  unsigned gates = 0;
  for (int gate = 0; gate < 4; ++gate) gates |= is_low(XV1 + gate) ? 1U << gate : 0;
  burst_.push_back({place, edge.pin - XV1, gates, h_edges_});
}

void DriveRules::follow_containment(Containment& rule, const Edge& edge, const Place& place) {
  if (!is_low(rule.pulse)) return;
  if (levels_[rule.window] == Level::high) rule.outside += edge.at - last_edge_;
  if (edge.pin == rule.pulse) rule.gauge->observe(std::exchange(rule.outside, {}), place);
}

// The vertical clocks around a readout follow no common pattern. A shutter may hold XSG back, so
// separate wells under V1 and V3 also mark a readout; but only one burst in a field can be that.
void DriveRules::end_burst() {
  constexpr unsigned separate_wells = 0b0101;
  if (burst_.empty()) return;
  const Time start = burst_.front().place.at;
  const bool has_xsg =
      last_xsg_ != never && last_xsg_ >= start - 8us && last_xsg_ <= burst_.back().place.at + 8us;
  const bool first_in_field = last_readout_ == never || start - last_readout_ > 4ms;
  if (has_xsg ||
      (first_in_field && std::ranges::count(burst_, separate_wells, &GateMove::gates) > 0)) {
    last_readout_ = start;
  } else {
    judge_transfer();
  }
  burst_.clear();
}

void DriveRules::judge_transfer() {
  const GateMove* last_rise = nullptr;
  int out_of_turn = 0;
  for (const GateMove& move : burst_) {
    barrier_.observe(std::popcount(move.gates), move.place);
    if ((move.gates >> move.gate & 1) != 0) {
      if (last_rise != nullptr && move.gate != (last_rise->gate + 1) % 4) ++out_of_turn;
      last_rise = &move;
    } else if (std::popcount(move.gates) < 2) {
      overlap_.observe(0.0, move.place);
    } else if (last_rise != nullptr) {
      overlap_.observe(move.place.at - last_rise->place.at, move.place);
    }
  }
  order_.observe(out_of_turn, burst_.front().place);
  h_rest_.observe(static_cast<double>(burst_.back().h_edges - burst_.front().h_edges),
                  burst_.front().place);
}

}  // namespace camsim::wave
