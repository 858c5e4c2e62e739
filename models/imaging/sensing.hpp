// From light to electrons, and their noise: what CCDs and CMOS sensors have in common.
#pragma once

#include <array>

#include "models/imaging/scene.hpp"

namespace camsim::imaging {

/// How many electrons a white scene gives an even and an odd column, from each of its colours.
class RowResponse {
 public:
  RowResponse() = default;
  explicit RowResponse(const std::array<Rgb, 2>& electrons);

  /// Overwrites `electrons`.
  void expose(const SceneRow& scene, int width, int* electrons) const;

 private:
  std::array<std::array<std::uint32_t, 3>, 2> weights_{};
  int shift_ = 0;
};

/// A well-mixed function of its arguments. Randomness here never has a state, so what is skipped
/// while nobody watches cannot change what comes later.
std::uint64_t hash_of(std::uint64_t seed, std::uint64_t key);

inline constexpr int widest_noise_row = 2048;

/// Adds shot noise, and read noise of `read_noise` electrons.
void add_noise(std::uint64_t key, int read_noise, int width, int* electrons);

}  // namespace camsim::imaging
