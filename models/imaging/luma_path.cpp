#include "models/imaging/luma_path.hpp"

#include <cmath>

#include "models/imaging/simd.hpp"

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
  for_each_pixel(in.width(), [=](int x) { to[x] = static_cast<std::int16_t>(from[x] + next[x]); });
  out.extend();
}

void LumaPath::finish(const SignalLine& above, const SignalLine& line, const SignalLine& below,
                      std::int16_t* out) {
  const std::int16_t* up = above.data();
  const std::int16_t* y = line.data();
  const std::int16_t* down = below.data();
  std::int16_t* sharp = sharpened_.data();
  const Aperture a = settings_.aperture;
  for_each_pixel(line.width(), [=](int x) {
    const int twice = 2 * y[x];
    const int across =
        ((twice - y[x - 1] - y[x + 1]) * a.fine + (twice - y[x - 2] - y[x + 2]) * a.coarse) >> 3;
    const int upright = ((twice - up[x] - down[x]) * a.vertical) >> 5;
    const int detail = across + upright - limit(upright, -a.vertical_slice, a.vertical_slice);
    const int faint = limit(detail, -a.slice, a.slice);
    sharp[x] = static_cast<std::int16_t>(
        limit(y[x] + scale_down((detail - faint) * a.gain + faint * a.enhancement * 16, 5), 0,
              signal_levels - 1));
  });
  if (settings_.delay != 0) sharpened_.extend();
  const std::int16_t* delayed = sharp - settings_.delay;
  const std::int16_t* table = table_.data();
  for (int x = 0; x < line.width(); ++x) out[x] = table[delayed[x]];
}

}  // namespace camsim::imaging
