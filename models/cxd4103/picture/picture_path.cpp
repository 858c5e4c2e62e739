#include "models/cxd4103/picture/picture_path.hpp"

#include <fmt/core.h>

#include "models/common/report.hpp"
#include "models/cxd4103/picture/digital_output.hpp"
#include "models/cxd4103/picture/pattern.hpp"

namespace camsim::cxd4103 {

using namespace imaging;

PicturePath::PicturePath(const Sources& sources, const Mode& mode, const FrameSchedule& schedule,
                         Time start)
    : sources_(sources),
      mode_(mode),
      latched_(sources.parameters),
      camera_(schedule, {mode.ccd, &complementary, sources.physics}, start, sources.world, *this,
              sources.output) {}

ColourSettings PicturePath::settings_for_field() {
  latched_.copy_values(sources_.parameters);
  blemishes_.begin_field(latched_);
  return colour_settings(latched_, sources_.hidden, mode_, sources_.choices);
}

void PicturePath::edit_signal(int row, SignalLine& line) {
  blemishes_.edit(latched_, row, mode_.ccd.height, line);
  if (latched_.is("PGON")) draw_pattern(latched_, row, mode_.ccd.height, line);
}

void PicturePath::edit_video(int row, AnalogueFrame& frame) {
  frame.pulled_clock = pulled_clock_;
  masks_.draw(latched_, row, frame, sources_.choices);
  draw_markers(latched_, blemishes_.listed(), camera_.detector().cell_height(), row, frame);
}

void PicturePath::complete(const AnalogueFrame& frame, Picture& picture) {
  if (!sources_.output.wants(stream_form)) return;
  if (!latched_.is("DIFON") || !latched_.is("YDSEL")) {
    report_note(
        "the digital video is not on the pins until DIFON and YDSEL are 1; this is what they would "
        "carry");
  }
  if (!has_whole_groups(latched_, sources_.choices)) {
    report_note(
        fmt::format("from SAV to EAV are no whole groups of Cb Y Cr Y; this mode's SAVSTAL is "
                    "{:02X}h, with SAVSTAM {} and EAVSTAL 0",
                    mode_.sav_start & 0xFF, mode_.sav_start >> 8));
  }
  const int length = 2 * mode_.line_clocks;
  picture.stream.resize(static_cast<std::size_t>(mode_.television->lines) * length);
  for (int line = 0; line < mode_.television->lines; ++line)
    encode_digital_line(latched_, frame, line + 1, &picture.stream[line * length],
                        sources_.choices);
}

}  // namespace camsim::cxd4103
