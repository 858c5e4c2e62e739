// From light to electrons, and their noise: what CCDs and CMOS sensors have in common.
#pragma once

#include <array>

#include "models/imaging/sensor/charge_kernels.hpp"

namespace camsim::imaging {

/// How many electrons a white scene gives an even and an odd column, from each of its colours.
class RowResponse {
 public:
  RowResponse() = default;
  explicit RowResponse(const std::array<Rgb, 2>& electrons);

  /// Overwrites `electrons`.
  void expose(const SceneRow& scene, int width, int* electrons) const;
  /// What a CCD's photodiodes deliver of those. Returns the fullest packet.
  int expose(const SceneRow& scene, int dark, Overflow overflow, int width,
             std::uint16_t* packets) const;

  bool operator==(const RowResponse&) const = default;

 private:
  std::array<std::array<std::uint32_t, 3>, 2> weights_{};
  int shift_ = 0;
};

/// Rows that lie apart in memory are not fetched ahead unless the processor is told. GCC drops
/// a call to a function that does nothing else, so this one must be inlined.
[[gnu::always_inline]] inline void prefetch(const SceneRow& row, int width) {
  constexpr int values_in_cache_line = 32;
  for (const std::uint16_t* colour : row) {
    for (int x = 0; x < width; x += values_in_cache_line) __builtin_prefetch(colour + x);
  }
}

/// A well-mixed function of its arguments. Randomness here never has a state, so what is skipped
/// while nobody watches cannot change what comes later.
std::uint64_t hash_of(std::uint64_t seed, std::uint64_t key);

inline constexpr int widest_noise_row = 2048;

/// Shot noise, and read noise of `read_noise` electrons, for the pixels of one row.
class RowNoise {
 public:
  RowNoise(std::uint64_t key, int read_noise);

  int added_to(int electrons, int x) const { return row_.added_to(electrons, x); }
  const NoiseRow& row() const { return row_; }

 private:
  NoiseRow row_;
};

/// Adds a `RowNoise` to each pixel. For benches: the models fold it into loops of their own.
void add_noise(std::uint64_t key, int read_noise, int width, int* electrons);

}  // namespace camsim::imaging
