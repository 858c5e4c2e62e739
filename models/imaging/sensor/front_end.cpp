#include "models/imaging/sensor/front_end.hpp"

#include <algorithm>
#include <array>

#include "models/imaging/processing/tone_curve.hpp"
#include "models/imaging/sensor/charge_kernels.hpp"

namespace camsim::imaging {
namespace {

constexpr int adc_gain_bits = 14;

/// std::lround without a call, as each line needs several.
constexpr int nearest(double value) {
  const auto whole = static_cast<int>(value);
  return whole + (value - whole >= 0.5 ? 1 : 0) - (value - whole <= -0.5 ? 1 : 0);
}

int codes_per_electron(const FrontEndSettings& settings) {
  constexpr double highest_gain = 100;  // The product with a full packet still fits 31 bits.
  return nearest(std::min(settings.gain, highest_gain) * CcdPhysics::microvolts_per_electron /
                 1000 * (1 << adc_gain_bits));
}

constexpr int adc_code(int electrons, int gain) {
  return limit(adc_black + scale_down(electrons * gain, adc_gain_bits), 0, 1023);
}

std::vector<Word> with_bias(std::span<const int> electrons) {
  std::vector<Word> biased(electrons.size());
  std::ranges::transform(electrons, biased.begin(), [](int count) {
    return word(limit(count - electron_bias, INT16_MIN, INT16_MAX));
  });
  return biased;
}

}  // namespace

void digitise(const FrontEndSettings& settings, const CcdGeometry& chip,
              std::span<const int> electrons, SignalLine& out) {
  digitise_biased(settings, chip, with_bias(electrons), out);
}

void digitise_biased(const FrontEndSettings& settings, const CcdGeometry& chip,
                     std::span<const Word> electrons, SignalLine& out) {
  const int first =
      std::clamp(chip.black_left + settings.shift, 0, chip.black_left + chip.black_right);
  const int scale = nearest(settings.digital_gain * standard_level / 800 * 1024);
  digitise_line(&electrons[first], {codes_per_electron(settings), adc_black, settings.black, scale},
                chip.width, out.data());
}

std::array<int, 2> measure_black(const FrontEndSettings& settings, const CcdGeometry& chip,
                                 std::span<const int> electrons) {
  return measure_biased_black(settings, chip, with_bias(electrons));
}

std::array<int, 2> measure_biased_black(const FrontEndSettings& settings, const CcdGeometry& chip,
                                        std::span<const Word> electrons) {
  constexpr int pairs = 8;
  const int gain = codes_per_electron(settings);
  const Word* black = &electrons[chip.black_left + chip.width];
  int s1 = 0, s2 = 0;
  for (int n = 0; n < 2 * pairs; n += 2) {
    s1 += adc_code(black[n] + electron_bias, gain);
    s2 += adc_code(black[n + 1] + electron_bias, gain);
  }
  return {s1 * 16 / pairs, s2 * 16 / pairs};
}

}  // namespace camsim::imaging
