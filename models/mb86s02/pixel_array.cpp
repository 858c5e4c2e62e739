#include "models/mb86s02/pixel_array.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "models/mb86s02/stage_kernels.hpp"

namespace camsim::mb86s02 {

using namespace imaging;

namespace {

// The datasheet's 29 mV/lx in 33 ms, out of 600 mV at saturation.
constexpr double wells_per_lux_second = 0.029 / 0.033 / 0.6;
constexpr int codes_at_saturation = 239;
// Whole vectors, since a last part of one costs as much as many whole ones.
constexpr int padded_width = (array_width + 31) / 32 * 32;

// Derived: what the default gains and the default colour matrix turn into pure primaries.
constexpr Rgb filter(double level, Rgb shares) {
  return {level * shares[0], level * shares[1], level * shares[2]};
}
constexpr Rgb red_filter = filter(137.0 / 177, {0.91, 0.09, 0});
constexpr Rgb green_filter = filter(1, {0.14, 0.81, 0.05});
constexpr Rgb blue_filter = filter(137.0 / 226, {0.055, 0.285, 0.66});

}  // namespace

PixelArray::PixelArray(World& world, Constants& constants)
    : world_(world),
      full_well_(constants.assume("sensor.full_well", 50'000, 1000, 100'000,
                                  "electrons at saturation; 50,000 give the datasheet's 47 dB")),
      read_noise_(constants.assume("sensor.read_noise", 30, 0, 1000, "electrons")),
      dark_current_(
          constants.assume("sensor.dark_current", 500, 0, 1'000'000, "electrons a second at 25 C")),
      unclamped_black_(constants.assume("sensor.unclamped_black", 28, 0, 255,
                                        "the ADC's code for no charge with the clamp off")),
      electrons_(padded_width) {}

void PixelArray::begin_frame(int gain_decibels) {
  codes_per_electron_ = static_cast<int>(
      std::lround(std::pow(10, gain_decibels / 20.0) * codes_at_saturation * 65536 / full_well_));
  dark_rate_ = dark_current_ * world_.dark_factor();
  if (black_lines_ > 0) frame_black_ = static_cast<int>(black_sum_ / black_lines_);
  black_sum_ = black_lines_ = 0;
}

int PixelArray::black_level(const Registers& registers) {
  const int first = registers.get("BKCLP.START");
  const int count = std::max(registers.get("BKCLP.END") - first + 1, 1);
  const int level = std::accumulate(&electrons_[first], &electrons_[first + count], 0) / count;
  black_sum_ += level;
  ++black_lines_;
  return registers.is("BKCLP.PER_FRAME") ? frame_black_.value_or(level) : level;
}

// Under steady light the dose takes two values, as the exposure is rounded to the picosecond.
const RowResponse& PixelArray::response_to(const Rgb& dose, bool red_row) {
  auto& recent = responses_[red_row ? 0 : 1];
  if (recent[0].dose != dose) std::swap(recent[0], recent[1]);
  if (recent[0].dose != dose) {
    std::array<Rgb, 2> electrons =
        red_row ? std::array{red_filter, green_filter} : std::array{green_filter, blue_filter};
    for (Rgb& column : electrons) {
      for (int c = 0; c < 3; ++c) column[c] *= dose[c] * wells_per_lux_second * full_well_;
    }
    recent[0] = {dose, RowResponse(electrons)};
  }
  return recent[0].response;
}

void PixelArray::read_row(const Registers& registers, int row, Time from, Time to, Byte* codes) {
  int* electrons = electrons_.data();
  if (const int y = row - first_active_row; y >= 0 && y < active_height) {
    std::fill_n(electrons, first_active_column, 0);
    std::fill(electrons + first_active_column + active_width, electrons + padded_width, 0);
    Scene& scene =
        world_.scene_on({active_width, active_height, double{active_width} / active_height});
    response_to(world_.light.dose(from, to), row % 2 == 0)
        .expose(scene.row(y, to), active_width, electrons + first_active_column);
    // The next row lies apart in memory, and arrives while this one is processed.
    const int next = std::clamp(registers.is("MD1.FLIP") ? y - 1 : y + 1, 0, active_height - 1);
    prefetch(scene.row(next, to), active_width);
  } else {
    std::ranges::fill(electrons_, 0);
  }
  const auto dark = static_cast<int>(std::min(dark_rate_ * to_seconds(to - from), 1e6));
  std::optional<RowNoise> noise;
  if (world_.noise) noise.emplace(hash_of(world_.seed, to.count()), read_noise_);
  collect_charge(dark, full_well_, noise ? &noise->row() : nullptr, padded_width, electrons);

  const bool clamped = !registers.is("BKCLP.OFF");
  const Converter adc{clamped ? black_level(registers) : 0, codes_per_electron_,
                      clamped ? registers.get("BKLVL") : unclamped_black_};
  kernels::convert(electrons, adc, array_width, codes);
}

}  // namespace camsim::mb86s02
