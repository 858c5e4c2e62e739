#include "models/mb86s02/flicker_detector.hpp"

#include <cmath>
#include <complex>
#include <numbers>

namespace camsim::mb86s02 {
namespace {

/// The chip has no clock but its own, so it counts in lines of the nominal rate.
double flicker_period(int mains, double frame_hertz) {
  for (const double nominal : {15.0, 30.0}) {
    if (std::abs(frame_hertz / nominal - 1) < 0.03) return nominal * frame_lines / (2 * mains);
  }
  return 0;
}

}  // namespace

void FlickerDetector::restart(Registers& registers) {
  frames_ = sightings_ = 0;
  registers.set("FMD.BUSY", registers.is("FMD.OFF") ? 0 : 1);
}

ExposureSteps FlickerDetector::exposure_steps(const Registers& registers, double frame_hertz) {
  if (registers.is("FMD.OFF")) return {};
  const double period_50 = flicker_period(50, frame_hertz);
  if (registers.is("FMD.BUSY")) return {period_50, period_50 / 2};
  return {registers.is("FMD.IS_50HZ") ? period_50 : flicker_period(60, frame_hertz)};
}

bool FlickerDetector::shows_50_hertz(const Registers& registers, const Statistics& frame,
                                     double frame_hertz) const {
  if (flicker_period(50, frame_hertz) == 0) return false;
  const auto depth = [&](int mains) {
    return moving_band_depth(frame, flicker_period(mains, frame_hertz), registers.get("BKLVL"));
  };
  // The bands of 60 Hz light change too when the exposure does, and some of that leaks across.
  return depth(50) > std::max(registers.get("FTHR.LEVEL") / 256.0, depth(60));
}

void FlickerDetector::update(Registers& registers, const Statistics& frame, double frame_hertz) {
  const bool blind = blind_frames_ > 0;
  if (blind) --blind_frames_;
  if (!registers.is("FMD.BUSY")) return;
  const int looked_at = ++frames_ - std::max(registers.get("FACT.DELAY"), 1);
  if (looked_at > 0 && !blind && shows_50_hertz(registers, frame, frame_hertz)) ++sightings_;
  previous_ = frame.line_sums;

  const bool found = sightings_ >= std::max(registers.get("FTHR.COUNT"), 1);
  if (!found && looked_at < registers.get("FACT.FRAMES") && !registers.is("FMD.OFF")) return;
  registers.set("FMD.IS_50HZ", found ? 1 : 0);
  registers.set("FMD.BUSY", 0);
}

/// The amplitude, at that period, of each line's change since the previous frame.
double FlickerDetector::moving_band_depth(const Statistics& frame, double period, int black) const {
  constexpr int first_line = 14;
  // Whole periods, so that a change of all lines alike drops out.
  const auto line_count = static_cast<int>(std::lround(std::floor(270 / period) * period));
  constexpr double dimmest = 4;  // Codes; keeps noise in the dark from counting.
  std::complex<double> sum;
  for (int n = 0; n < line_count; ++n) {
    const auto level = [&](int line_sum) {
      return std::max(1.0 * line_sum / active_width - black, 0.0) + dimmest;
    };
    const double change =
        std::log(level(frame.line_sums[first_line + n]) / level(previous_[first_line + n]));
    sum += change * std::polar(1.0, 2 * std::numbers::pi * n / period);
  }
  return 2 * std::abs(sum) / line_count;
}

}  // namespace camsim::mb86s02
