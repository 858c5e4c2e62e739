#include "models/imaging/sensor/sensing.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace camsim::imaging {
namespace {

constexpr int noise_table_size = 1 << 13;
constexpr int brightest = 1 << 24;  ///< Electrons.

/// Near-normal values.
const std::vector<std::int16_t>& noise_table() {
  static const std::vector<std::int16_t> table = [] {
    std::vector<std::int16_t> values(noise_table_size + widest_noise_row);
    for (std::size_t n = 0; n < values.size(); ++n) {
      std::uint64_t bits = hash_of(0, n);
      int sum = 0;
      for (int byte = 0; byte < 6; ++byte, bits >>= 8) sum += static_cast<int>(bits & 0xFF);
      values[n] = static_cast<std::int16_t>(sum - 765);
    }
    return values;
  }();
  return table;
}

}  // namespace

RowResponse::RowResponse(const std::array<Rgb, 2>& electrons) {
  // Three products of this weight and a 16-bit reflectance still fit 32 bits.
  constexpr double largest_weight = 1 << 14;
  double strongest = 0;
  for (const Rgb& column : electrons)
    strongest = std::max(strongest, std::ranges::max(column) / white_reflectance);
  double scale = 1;
  for (; shift_ < 30 && 2 * scale * strongest <= largest_weight; scale *= 2) ++shift_;
  for (int column = 0; column < 2; ++column) {
    for (int c = 0; c < 3; ++c) {
      const double weight = electrons[column][c] / white_reflectance * scale;
      weights_[column][c] =
          static_cast<std::uint32_t>(std::lround(std::clamp(weight, 0.0, largest_weight)));
    }
  }
}

void RowResponse::expose(const SceneRow& scene, int width, int* electrons) const {
  weigh_colours(scene, weights_, shift_, brightest, width, electrons);
}

int RowResponse::expose(const SceneRow& scene, int dark, Overflow overflow, int width,
                        std::uint16_t* packets) const {
  return fill_packets(scene, weights_, shift_, brightest, dark, overflow, width, packets);
}

std::uint64_t hash_of(std::uint64_t seed, std::uint64_t key) {
  // SplitMix64's finaliser.
  std::uint64_t z = (seed + 1) * 0xD1342543DE82EF95 + key * 0x9E3779B97F4A7C15;
  z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
  z = (z ^ z >> 27) * 0x94D049BB133111EB;
  return z ^ z >> 31;
}

// The difference of two stretches of one table, from random starts, is far cheaper than a
// generator for each pixel, and has neither a mean nor a pattern.
RowNoise::RowNoise(std::uint64_t key, int read_noise) {
  const std::uint64_t start = key % noise_table_size;
  const std::uint64_t distance = 1 + (key >> 32) % (noise_table_size - 1);
  row_ = {&noise_table()[start], &noise_table()[(start + distance) % noise_table_size],
          read_noise * read_noise};
}

void add_noise(std::uint64_t key, int read_noise, int width, int* electrons) {
  add_row_noise(RowNoise(key, read_noise).row(), width, electrons);
}

}  // namespace camsim::imaging
