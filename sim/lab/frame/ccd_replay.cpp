#include "sim/lab/frame/ccd_replay.hpp"

#include <algorithm>
#include <utility>

namespace camsim::lab {

void CcdReplay::rewind() {
  const CcdState& sensor = *capture_.sensor();
  const Sample& first = capture_.drive().front();
  ccd_.emplace(sensor.type, *sensor.world);
  ccd_->photodiodes().start_exposures(sensor.exposure_starts);
  ccd_->photodiodes().set_drain_share(sensor.drain_share);
  ccd_->preset(first.levels);
  levels_ = first.levels;
  played_ = 1;
  line_start_ = first.at;
  quarter_ = 0;
  output_.clear();
}

void CcdReplay::play_until(Time time) {
  constexpr int output_clocks = 6;
  time += capture_.start();
  if (!ccd_ || time < now_) rewind();
  now_ = time;
  output_from_ = time - Clock(capture_.raster().clock).time_of(output_clocks);
  const bool has_pixel_clocks = capture_.drive_has_pixel_clocks();
  const std::span<const Sample> samples = capture_.drive();
  const std::size_t unseen =
      std::ranges::lower_bound(samples, output_from_, {}, &Sample::at) - samples.begin();
  while (played_ < samples.size() && samples[played_].at <= time) {
    auto [at, levels] = samples[played_];
    const bool lacks_pixel_clocks = !has_pixel_clocks || at <= capture_.start();
    if (!lacks_pixel_clocks && played_ < unseen) {
      follow_cycles(imaging::leading_cycles(samples.first(unseen).subspan(played_)));
      continue;
    }
    if (!has_pixel_clocks) {
      make_pixel_clocks(at - Time(1));
      levels = (levels & ~drive::pixel_rate_pins) | (levels_ & drive::pixel_rate_pins);
    }
    if (lacks_pixel_clocks && is_high(levels_ & ~levels, drive::HD)) begin_line(at);
    follow(at, levels);
    ++played_;
  }
  if (!has_pixel_clocks) make_pixel_clocks(time);
  while (!output_.empty() && output_.front().at < output_from_) output_.pop_front();
}

void CcdReplay::follow_cycles(const imaging::Cycles& cycles) {
  Tick shifts_in_pass = 0;
  const int done = ccd_->follow_cycle(cycles.passes, [&](int pass) {
    const std::pair before(levels_, h2_has_risen_);
    const Tick shifts = shifts_;
    PinMask moved = 0;
    for (int step = 0; step < cycles.steps(); ++step) {
      const auto [at, levels] = cycles.sample(pass, step);
      moved |= levels ^ levels_;
      follow(at, levels);
    }
    shifts_in_pass = shifts_ - shifts;
    return before == std::pair(levels_, h2_has_risen_) &&
           (moved & imaging::ChargeCcd::vertical_pins) == 0;
  });
  shifts_ += shifts_in_pass * (cycles.passes - done);
  played_ += cycles.samples.size();
}

void CcdReplay::follow(Time at, PinMask levels) {
  const PinMask changed = levels ^ std::exchange(levels_, levels);
  ccd_->follow(at, levels, changed);
  h2_has_risen_ = h2_has_risen_ || is_high(changed & levels, drive::H2);
  if (is_high(changed & ~levels, drive::H1) && std::exchange(h2_has_risen_, false)) ++shifts_;
  if (at >= output_from_) output_.push_back({at, ccd_->output_microvolts(), changed & levels});
}

/// Only the line that is looked at needs them.
void CcdReplay::make_pixel_clocks(Time until) {
  const DriveTiming& timing = capture_.sensor()->timing;
  if (now_ - line_start_ > timing.raster().lines(1)) return;
  const Clock quarters(timing.clock * 4, line_start_);
  for (; quarters.time_of(quarter_) <= until; ++quarter_) {
    const Tick into_pause = quarter_ / 4 - timing.pause_start;
    follow(quarters.time_of(quarter_),
           (levels_ & ~drive::pixel_rate_pins) |
               drive::pixel_levels(static_cast<int>(quarter_ % 4),
                                   into_pause >= 0 && into_pause < timing.pause_width));
  }
}

/// The line before has left, but for its last optical black.
void CcdReplay::begin_line(Time at) {
  const imaging::CcdGeometry& chip = type().geometry;
  ccd_->shift_line_out();
  ccd_->reset_node();
  shifts_ += chip.dummy_bits + chip.columns();
  line_start_ = at;
  quarter_ = 0;
}

std::span<const std::uint16_t> CcdReplay::photodiodes(int row) {
  row_.resize(type().geometry.columns());
  ccd_->photodiodes().peek(row, now_, row_.data());
  return row_;
}

}  // namespace camsim::lab
