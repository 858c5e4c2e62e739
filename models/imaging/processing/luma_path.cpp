#include "models/imaging/processing/luma_path.hpp"

#include <cmath>

#include "models/imaging/processing/processing_kernels.hpp"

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
  add_lines(in.data(), in.data() + (settings_.low_pass ? 1 : 0), in.width(), out.data());
  extend_by_two(out);
}

void LumaPath::finish(const SignalLine& above, const SignalLine& line, const SignalLine& below,
                      std::int16_t* out) {
  sharpen_luma(above, line, below, settings_.aperture, sharpened_);
  if (settings_.delay != 0) sharpened_.extend();
  look_up_words(sharpened_.data() - settings_.delay, table_, line.width(), out);
}

}  // namespace camsim::imaging
