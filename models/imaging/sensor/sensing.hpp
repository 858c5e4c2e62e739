// From light to electrons, and their noise: what CCDs and CMOS sensors have in common.
#pragma once

#include <array>

#include "models/imaging/kernels/prefetch.hpp"
#include "models/imaging/sensor/charge_kernels.hpp"

namespace camsim::imaging {

/// Turns a row of the scene into electrons, for one exposure and one pair of colour filters.
class RowResponse {
 public:
  RowResponse() = default;
  /// `electrons` is what a white scene gives an even and an odd column, from each of its colours.
  explicit RowResponse(const std::array<Rgb, 2>& electrons);

  /// Writes the `electrons` of `width` pixels.
  void expose(const SceneRow& scene, int width, int* electrons) const;
  /// Writes the `packets` that a CCD's photodiodes deliver: the electrons and `dark`, less what
  /// `overflow` drains. Returns the electrons of the fullest.
  int expose(const SceneRow& scene, int dark, Overflow overflow, int width,
             std::uint16_t* packets) const;

  bool operator==(const RowResponse&) const = default;

 private:
  std::array<std::array<std::uint32_t, 3>, 2> weights_{};
  int shift_ = 0;
};

/// `prefetch`, for all three colours of a row.
[[gnu::always_inline]] inline void prefetch(const SceneRow& row, int width) {
  for (const std::uint16_t* colour : row) prefetch(colour, width);
}

/// A well-mixed function of its arguments. Randomness here never has a state, so what is skipped
/// while nobody watches cannot change what comes later.
std::uint64_t hash_of(std::uint64_t seed, std::uint64_t key);

/// The most pixels that a `RowNoise` serves.
inline constexpr int widest_noise_row = 2048;

/// Shot noise, and read noise of `read_noise` electrons, for the pixels of one row.
class RowNoise {
 public:
  /// The same `key` gives the same noise. Take it from `hash_of`.
  RowNoise(std::uint64_t key, int read_noise);

  /// The electrons of pixel `x`, with their noise.
  int added_to(int electrons, int x) const { return row_.added_to(electrons, x); }
  /// This noise in the form that kernels take.
  const NoiseRow& row() const { return row_; }

 private:
  NoiseRow row_;
};

/// Adds `RowNoise(key, read_noise)` to `width` pixels, in place.
void add_noise(std::uint64_t key, int read_noise, int width, int* electrons);

}  // namespace camsim::imaging
