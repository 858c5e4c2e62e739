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

double FlickerDetector::period_in_lines(const Registers& registers, double frame_hertz) {
  return registers.is("FMD.OFF")
             ? 0
             : flicker_period(registers.is("FMD.IS_50HZ") ? 50 : 60, frame_hertz);
}

void FlickerDetector::update(Registers& registers, const Statistics& frame, double frame_hertz) {
  if (!registers.is("FMD.BUSY")) return;
  const int looked_at = ++frames_ - std::max(registers.get("FACT.DELAY"), 1);
  const double period = flicker_period(50, frame_hertz);
  if (looked_at > 0 && period > 0 &&
      moving_band_depth(frame, period, registers.get("BKLVL")) * 256 >
          registers.get("FTHR.LEVEL")) {
    ++sightings_;
  }
  previous_ = frame.line_sums;

  const bool found = sightings_ >= std::max(registers.get("FTHR.COUNT"), 1);
  if (!found && looked_at < registers.get("FACT.FRAMES") && !registers.is("FMD.OFF")) return;
  registers.set("FMD.IS_50HZ", found ? 1 : 0);
  registers.set("FMD.BUSY", 0);
}

/// The amplitude, at that period, of each line's change since the previous frame.
double FlickerDetector::moving_band_depth(const Statistics& frame, double period, int black) const {
  constexpr int first_line = 14;
  constexpr int line_count = 270;  // Whole periods, so that a change of all lines alike drops out.
  constexpr double dimmest = 4;    // Codes; keeps noise in the dark from counting.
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
