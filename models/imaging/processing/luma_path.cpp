#include "models/imaging/processing/luma_path.hpp"

#include <cmath>

#include "models/imaging/kernels/kernels.hpp"

namespace camsim::imaging {

void LumaPath::configure(const LumaSettings& settings) {
  const LumaLevels& levels = settings.levels;
  if (table_.empty() || levels != settings_.levels) {
    table_.resize(signal_levels);
    for (int n = 0; n < signal_levels; ++n) {
      const double tone = levels.curve(1.0 * n / standard_level);
      const double level =
          levels.black + levels.range * std::max(levels.negative ? 1 - tone : tone, 0.0);
      table_[n] =
          static_cast<std::int16_t>(std::lround(std::min<double>(level, levels.white_clip)));
    }
  }
  settings_ = settings;
}

void LumaPath::filter(const SignalLine& in, SignalLine& out) const {
  const std::int16_t* from = in.data();
  const std::int16_t* next = from + (settings_.low_pass ? 1 : 0);
  std::int16_t* to = out.data();
  for_each_pixel_overlapping(in.width(),
                             [=](int x) { to[x] = static_cast<std::int16_t>(from[x] + next[x]); });
  extend_by_two(out);
}

void LumaPath::finish(const SignalLine& above, const SignalLine& line, const SignalLine& below,
                      std::int16_t* out) {
  const std::int16_t* up = above.data();
  const std::int16_t* y = line.data();
  const std::int16_t* down = below.data();
  std::int16_t* sharp = sharpened_.data();
  const Aperture a = settings_.aperture;
  const Word gain = word(a.gain * 256);
  for_each_pixel_overlapping(line.width(), [=](int x) {
    const auto bend = [&](Word before, Word after) {
      return limit_word(word(2 * y[x] - before - after), 2 * standard_level - 1);
    };
    const Word across =
        word(word(bend(y[x - 1], y[x + 1]) * a.fine + bend(y[x - 2], y[x + 2]) * a.coarse) >> 3);
    const Word upright = word(word(bend(up[x], down[x]) * a.vertical) >> 5);
    const Word detail = word(across + upright - limit_word(upright, word(a.vertical_slice)));
    const Word faint = limit_word(detail, word(a.slice));
    const Word excess = limit_word(word(detail - faint), INT16_MAX / 8);
    const Word strong = word((word(excess * 8) * gain) >> 16);
    const Word level = word(y[x] + strong + (word(faint * a.enhancement) >> 1));
    sharp[x] = limit_word(level < 0 ? Word{0} : level, signal_levels - 1);
  });
  if (settings_.delay != 0) sharpened_.extend();
  look_up_words(sharp - settings_.delay, table_, line.width(), out);
}

}  // namespace camsim::imaging
