#include "models/imaging/output/analogue_frame.hpp"

#include <algorithm>
#include <cmath>

#include "models/imaging/output/output_kernels.hpp"

namespace camsim::imaging {
namespace {

/// out = offset + (in - zero) * gain, within the codes that BT.601 allows for video. The gain is
/// under a half.
void quantise(const Plane<std::int16_t>& in, int zero, double gain, int offset, Plane<Byte>& out) {
  if (out.width != in.width || out.height != in.height) out = {in.width, in.height};
  quantise_levels(in.values.data(), zero, static_cast<int>(std::lround(gain * 65536)), offset,
                  static_cast<int>(in.values.size()), out.values.data());
}

}  // namespace

// It is that of the CCD, whatever crystal clocks it.
std::array<int, 2> pixel_aspect_of(const Raster& raster) {
  const int square_pixels = raster.lines_per_frame < 575 ? 780 : 944;  // In a whole line.
  const int common = std::gcd(square_pixels, raster.clocks_per_line);
  return {square_pixels / common, raster.clocks_per_line / common};
}

AnalogueFrame::AnalogueFrame(const FrameSchedule& sync, const CcdGeometry& chip, bool in_colour)
    : schedule(sync), layout(sync.timing(), chip), colour(in_colour), y(chip.width, chip.height) {
  if (colour) blue = red = {chip.width / 2, chip.height};
}

void AnalogueFrame::repeat_last_row() {
  for (Plane<std::int16_t>* plane : {&y, &blue, &red}) {
    if (plane->height > 1)
      std::copy_n((*plane)[plane->height - 2], plane->width, (*plane)[plane->height - 1]);
  }
}

void AnalogueFrame::to_picture(Picture& picture) const {
  const DriveTiming& timing = schedule.timing();
  picture.coding = colour ? Picture::Coding::ycbcr : Picture::Coding::grey;
  picture.rate = timing.raster().frame_rate();
  picture.interlaced = true;
  picture.start = start;
  picture.pixel_aspect = pixel_aspect_of(timing.raster());

  const int black = video_black(*timing.television);
  const double range = video_white - black;
  quantise(y, black, 219 / range, 16, picture.y);
  quantise(blue, 0, 224 / 1.772 / range, 128, picture.cb);
  quantise(red, 0, 224 / 1.402 / range, 128, picture.cr);
}

}  // namespace camsim::imaging
