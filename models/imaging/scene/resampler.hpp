// A picture in linear light, shrunk or enlarged to reflectances: first down, and then across.
// Linear light is 16 bits less 2^15 here, because the quick multipliers are signed.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace camsim::imaging {

/// The source pixels that make one target pixel. The weights add up to 2^bits.
struct Taps {
  static constexpr int bits = 12;

  int first;
  std::vector<int> weights;
};

/// The taps of each of `target` pixels, which show the middle `span` of `source` pixels. The filter
/// is a triangle as wide as the larger of a source and a target pixel: it averages when shrinking,
/// and interpolates when enlarging.
std::vector<Taps> resampling_taps(int source, double span, int target);

/// Values past `count` that the lines of a resampler must have.
inline constexpr int resampler_margin = 32;

/// out = (weights . rows) / 2^`Taps::bits`, rounded down. `rows` and `out` need `resampler_margin`.
void blend_rows(std::span<const std::int16_t* const> rows, std::span<const int> weights, int count,
                std::int16_t* out);

class RowResampler {
 public:
  /// As many target pixels as one vector can take from one stretch of the source. A lane takes
  /// its taps from neighbouring pairs of source pixels.
  struct VectorStep {
    int source;  ///< Where the stretch begins.
    int target;
    int pairs;
  };
  /// DEPRECATED: the step of release 0.3.0, kept for programs that name it. The models do not.
  struct Step {
    std::array<std::uint8_t, 16> bytes;
    std::array<std::int16_t, 8> weights;
    int first;
    bool ends_group;
  };

  /// Plans the work for `columns`, which has the taps of each target pixel and is not empty.
  explicit RowResampler(const std::vector<Taps>& columns);

  /// Resamples one row of red, green and blue to reflectances, in which white is
  /// `white_reflectance`. `in` needs `resampler_margin`.
  void resample(const std::array<const std::int16_t*, 3>& in,
                const std::array<std::uint16_t*, 3>& out) const;

 private:
  int plan_step(const std::vector<Taps>& columns, int target);

  int count_;
  int first_column_;
  std::vector<VectorStep> steps_;      // None if each target pixel is one source pixel.
  std::vector<int> picks_;             // For each step and lane, its first pair within the stretch.
  std::vector<std::int16_t> weights_;  // For each step, pair and lane, two.
};

}  // namespace camsim::imaging
