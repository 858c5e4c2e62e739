#include "models/mb86s02/awb.hpp"

#include <algorithm>
#include <cmath>

namespace camsim::mb86s02 {
namespace {

/// Set 0 is where the loop starts, and where it stands while it is off.
WhiteBalance gain_set(const Registers& registers, int set) {
  return {registers.get_signed("W_GR0", 2 * set), registers.get_signed("W_GB0", 2 * set)};
}

bool loop_is_on(const Registers& registers) {
  return !registers.is("MD2.WB_SET") && !registers.is("MD2.AWB_OFF");
}

}  // namespace

void Awb::reset(const Registers& registers) {
  const WhiteBalance initial = gain_set(registers, 0);
  red_ = initial.red;
  blue_ = initial.blue;
  frames_skipped_ = 0;
}

WhiteBalance Awb::balance(const Registers& registers) const {
  if (!loop_is_on(registers)) return gain_set(registers, registers.get("MD2.WB_SET"));
  return {static_cast<int>(std::lround(red_)), static_cast<int>(std::lround(blue_))};
}

void Awb::update(Registers& registers, const Statistics& frame) {
  // Under a strong cast nothing passes for white, and the whole window has to do.
  const Statistics::Chroma& used =
      frame.whitish.pixels * 32 > frame.all.pixels ? frame.whitish : frame.all;
  const auto mean = [&](int sum) {
    return std::clamp(static_cast<int>(std::lround(1.0 * sum / used.pixels)), -128, 127);
  };
  registers.set("W_AVGB", mean(used.blue));
  registers.set("W_AVGR", mean(used.red));
  if (!loop_is_on(registers)) return reset(registers);
  if (frames_skipped_++ < registers.get("W_INTVL")) return;
  frames_skipped_ = 0;

  const auto steer = [&](double& gain, int error, int dead_band) {
    if (std::abs(error) > dead_band)
      gain = std::clamp(gain - error * registers.get("W_GAIN") / 32.0, -96.0, 191.0);
  };
  steer(blue_, mean(used.blue), registers.get("W_DEADB"));
  steer(red_, mean(used.red), registers.get("W_DEADR"));
}

}  // namespace camsim::mb86s02
