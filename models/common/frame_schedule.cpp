#include "models/common/frame_schedule.hpp"

#include <algorithm>

namespace camsim {

using namespace drive;

namespace {
// At rest the charge sits under V1 and V2, so XV1 and XV2 idle low.
constexpr PinMask idle_levels = mask_of(HD, VD, SYNC, CBLK, XV3, XV4, XSG1, XSG2, XSUB);
}  // namespace

FrameSchedule::FrameSchedule(const DriveTiming& timing) : timing_(timing) {
  std::vector<std::vector<Pulse>> kinds;
  for (int line = 1; line <= timing.television->lines; ++line) {
    std::vector<Pulse> pulses = pulses_of(line);
    const auto kind = std::ranges::find(kinds, pulses);
    kind_of_line_.push_back(static_cast<int>(kind - kinds.begin()));
    if (kind != kinds.end()) continue;
    tables_.emplace_back(idle_levels, pulses, timing.line_clocks);
    kinds.push_back(std::move(pulses));
  }
}

EdgeTable FrameSchedule::table_with_xsub_at(int line, int rise) const {
  std::vector<Pulse> pulses = pulses_of(line);
  Pulse& xsub = *std::ranges::find(pulses, mask_of(XSUB), &Pulse::pins);
  xsub = {xsub.pins, rise - (xsub.end - xsub.start), rise};
  return {idle_levels, pulses, timing_.line_clocks};
}

int FrameSchedule::lines_to_readout(int line) const {
  if (line <= timing_.odd_readout_line) return timing_.odd_readout_line - line;
  if (line <= timing_.even_readout_line) return timing_.even_readout_line - line;
  return timing_.odd_readout_line + timing_.television->lines - line;
}

int FrameSchedule::lines_since_readout(int line) const {
  if (line >= timing_.even_readout_line) return line - timing_.even_readout_line;
  if (line >= timing_.odd_readout_line) return line - timing_.odd_readout_line;
  return line + timing_.television->lines - timing_.even_readout_line;
}

std::vector<Pulse> FrameSchedule::pulses_of(int line) const {
  const DriveTiming& t = timing_;
  const auto step = [&](int n) { return t.transfer_start + n * t.transfer_step; };
  std::vector<Pulse> pulses{
      {mask_of(HD), 0, t.hd_width},
      {mask_of(CBLK), 0, t.blanking_width},
      {mask_of(h_pause, PBLK), t.pause_start, t.pause_start + t.pause_width},
      // A gate rises ahead of the packet before the one behind it falls.
      {mask_of(XV3), step(0), step(5)},
      {mask_of(XV1), step(1), step(4)},
      {mask_of(XV4), step(2), step(7)},
      {mask_of(XV2), step(3), step(6)},
      {mask_of(XSUB), t.xsub_fall, t.xsub_rise},
      {mask_of(CLP2, CLP3), t.dummy_clamp_start, t.dummy_clamp_end},
      {mask_of(CLP4), t.black_clamp_start, t.black_clamp_end},
  };
  add_sync(2 * line - 2, pulses);
  add_sync(2 * line - 1, pulses);

  const int since_readout = lines_since_readout(line);
  if (since_readout == 0) add_readout(line == t.odd_readout_line, pulses);

  // A row's trailing optical black leaves the CCD at the start of the next line.
  const auto has_pixels = [&](int since) { return since >= 1 && since <= t.lines_with_pixels; };
  if (has_pixels(since_readout - 1)) {
    pulses.push_back({mask_of(CLP1), t.black_clamp_start, t.black_clamp_end});
  } else {
    pulses.push_back({mask_of(PBLK), 0, t.pause_start});
  }
  if (!has_pixels(since_readout)) pulses.push_back({mask_of(PBLK), t.pause_start, t.line_clocks});
  return pulses;
}

void FrameSchedule::add_sync(int half_line, std::vector<Pulse>& pulses) const {
  const DriveTiming& t = timing_;
  const Television& tv = *t.television;
  const int start = half_line % 2 * t.line_clocks / 2;
  const int end = (half_line % 2 + 1) * t.line_clocks / 2;
  const int in_field = tv.half_line_in_field(half_line);

  if (tv.in_odd_field(half_line)) pulses.push_back({mask_of(FLD), start, end});
  if (in_field < t.vd_half_lines) pulses.push_back({mask_of(VD), start, end});
  if (in_field < tv.blanked_half_lines) pulses.push_back({mask_of(CBLK), start, end});

  const int group = in_field / tv.pulses_per_group;
  if (group >= 3 && start != 0) return;
  const int width = group >= 3 ? t.sync_width : group == 1 ? t.broad_width : t.equalising_width;
  pulses.push_back({mask_of(SYNC), start + t.sync_start, start + t.sync_start + width});
}

// V1 and V3 hold separate wells while the photodiodes empty into them. Raising V2 afterwards mixes
// the two rows of one stage; raising V4 mixes neighbouring stages, which interlaces the fields.
void FrameSchedule::add_readout(bool odd, std::vector<Pulse>& pulses) const {
  const DriveTiming& t = timing_;
  const int before = t.xsg_fall - t.xsg_margin;
  const auto after = [&](int steps) {
    return t.xsg_fall + t.xsg_width + t.xsg_margin + steps * t.transfer_step;
  };
  pulses.push_back({mask_of(XSG1, XSG2), t.xsg_fall, t.xsg_fall + t.xsg_width});
  pulses.push_back({mask_of(XV3), before - t.transfer_step, after(1)});
  pulses.push_back({mask_of(XV2), before, odd ? after(0) : after(2)});
  if (!odd) pulses.push_back({mask_of(XV4), after(0), after(3)});
}

}  // namespace camsim
