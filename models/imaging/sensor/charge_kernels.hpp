// The hot loops from light to the ADC's codes. The oldest of them are declared in kernels.hpp.
#pragma once

#include "models/imaging/kernels/kernels.hpp"

namespace camsim::imaging {

/// `weigh_colours`, and then `add_to_packets` on empty packets, in one pass. Returns the fullest.
int fill_packets(const SceneRow& scene, const ColumnWeights& weights, int bits, int ceiling,
                 int dark, Overflow overflow, int count, std::uint16_t* packets);

/// The difference of two stretches of a table, which has a deviation of 2^8 and stays under 2^11.
struct NoiseRow {
  const std::int16_t* first;
  const std::int16_t* second;
  int read_variance;  ///< At most 10^6.
};

/// Electrons less this fit 16 bits, with their noise.
inline constexpr int electron_bias = 1 << 14;

/// The sum of three lines, up to `capacity`, and then its noise if there is any; less the bias.
void sum_packets(const std::array<const std::uint16_t*, 3>& lines, int capacity,
                 const NoiseRow* noise, int count, Word* electrons);

/// out = (code - black) * scale / 2^10, where code = pedestal + electrons * gain / 2^14 in 10 bits.
struct Digitiser {
  int gain;  ///< Under 2^16.
  int pedestal;
  std::array<int, 2> black;  ///< For even and odd columns.
  int scale;
};

/// From electrons less the bias.
void digitise_line(const Word* electrons, const Digitiser& how, int count, std::int16_t* out);

inline void remove_bias(const Word* biased, int count, int* electrons) {
  for_each_pixel_overlapping(count, [=](int x) { electrons[x] = biased[x] + electron_bias; });
}

}  // namespace camsim::imaging
