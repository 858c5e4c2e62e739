#include "models/mb86s02/agc.hpp"

#include <algorithm>
#include <cmath>

namespace camsim::mb86s02 {
namespace {

enum AgcMode { gain_only = 2, manual = 3 };
constexpr int highest_decibels = 24;

double factor_of(int decibels) { return std::pow(10, decibels / 20.0); }
int most_lines(const Registers& registers) {
  return std::clamp(2 * registers.get("A_LINEU"), 1, frame_lines - 1);
}
int most_decibels(const Registers& registers) {
  return std::min(registers.get("A_MAXG"), highest_decibels);
}
Exposure initial_exposure(const Registers& registers) {
  return {most_lines(registers), std::min(registers.get("A_INTG"), highest_decibels)};
}

int fewest_lines(const Registers& registers) {
  if (registers.get("MD2.AGC_MODE") >= gain_only) return most_lines(registers);
  return std::clamp(2 * registers.get("A_LINEB"), 1, most_lines(registers));
}

}  // namespace

void Agc::reset(const Registers& registers) {
  *this = {};
  automatic_ = initial_exposure(registers);
  demand_ = automatic_.lines * factor_of(automatic_.decibels);
}

Exposure Agc::exposure(const Registers& registers) const {
  if (registers.get("MD2.AGC_MODE") == manual) return initial_exposure(registers);
  return {std::clamp(automatic_.lines, fewest_lines(registers), most_lines(registers)),
          std::min(automatic_.decibels, most_decibels(registers))};
}

void Agc::update(Registers& registers, const Statistics& frame, ExposureSteps preferred) {
  const int average = (frame.luma + frame.luma_pixels / 2) / frame.luma_pixels;
  registers.set("A_AVRG", average);
  if (registers.get("MD2.AGC_MODE") == manual) return reset(registers);
  if (frames_skipped_++ < registers.get("A_INTVL")) return;
  frames_skipped_ = 0;

  // Once the level has left the dead band, the loop brings it back well inside.
  const int error = std::abs(average - registers.get("A_LEVEL"));
  moving_ = error * (moving_ ? 5 : 2) > registers.get("A_DEAD");
  if (moving_) {
    // Y is roughly the square root of the light, so at the default gain a step undoes half the
    // error. Near white Y no longer tells how much too bright it is.
    constexpr int black = 14;
    constexpr int nearly_white = 228;
    const double ratio =
        std::max(registers.get("A_LEVEL") - black, 2) / std::max<double>(average - black, 2);
    const double step = std::pow(average > nearly_white && ratio < 1 ? ratio * ratio : ratio,
                                 registers.get("A_GAIN") / 32.0);
    demand_ *= std::clamp(step, 1 / 16.0, 16.0);
  }
  divide(registers, preferred);
}

void Agc::divide(const Registers& registers, ExposureSteps preferred) {
  const int fewest = fewest_lines(registers);
  const double most_gain = factor_of(most_decibels(registers));
  demand_ = std::clamp<double>(demand_, fewest, most_lines(registers) * most_gain);
  int lines = std::min(static_cast<int>(demand_), most_lines(registers));
  if (preferred.period > 0) {
    // The step below, as long as gain can make up the rest.
    const double periods = std::floor((lines + 0.5 - preferred.offset) / preferred.period);
    const auto step = static_cast<int>(std::lround(preferred.offset + periods * preferred.period));
    if (step >= fewest && step * most_gain >= demand_) lines = step;
  }
  automatic_ = {lines, std::clamp(static_cast<int>(std::lround(20 * std::log10(demand_ / lines))),
                                  0, most_decibels(registers))};
}

}  // namespace camsim::mb86s02
