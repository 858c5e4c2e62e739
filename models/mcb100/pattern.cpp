#include "models/mcb100/pattern.hpp"

namespace camsim::mcb100 {
namespace {

enum Shape { plain, ramp, impulse, inverted_impulse };
constexpr int white = 7;

}  // namespace

void draw_pattern(const Parameters& p, int black, int row, imaging::AnalogueFrame& frame) {
  const bool downwards = p.is("PGHV");
  const bool bars = !p.is("PGCOLSEL") && !p.is("PGRSTR");
  const int chosen = p.is("PGCOLSEL") ? p.get("PGCOL") : white;
  const int shape = p.get("PGPTSL");
  const int full = (imaging::video_white - black) * 3 / 4;

  // Pairs of pixels and of rows, so that an impulse has its colour, and is in both fields.
  struct Axis {
    int place;
    int length;
  };
  const Axis down{row / 2, frame.y.height / 2};
  for (int pair = 0; pair < frame.blue.width; ++pair) {
    const Axis across{pair, frame.blue.width};
    const Axis along = downwards ? down : across;
    const int colour = bars ? white - 8 * along.place / along.length : chosen;
    // Bars fade along their length.
    const Axis shaped = bars == downwards ? across : down;
    int level = full;
    if (shape == ramp) level = full * shaped.place / (shaped.length - 1);
    if (shape >= impulse && (shaped.place == shaped.length / 2) == (shape == inverted_impulse))
      level = 0;

    const int blue = (colour & 1) * level;
    const int red = (colour >> 1 & 1) * level;
    const int y = (299 * red + 587 * (colour >> 2) * level + 114 * blue + 500) / 1000;
    frame.y[row][2 * pair] = frame.y[row][2 * pair + 1] = static_cast<std::int16_t>(black + y);
    frame.blue[row][pair] = static_cast<std::int16_t>(blue - y);
    frame.red[row][pair] = static_cast<std::int16_t>(red - y);
  }
}

}  // namespace camsim::mcb100
