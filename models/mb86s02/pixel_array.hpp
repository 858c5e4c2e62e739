// The Bayer array with its rolling shutter, and the black clamp, amplifier and 8-bit ADC behind it.
#pragma once

#include <array>
#include <optional>

#include "models/imaging/scene/world.hpp"
#include "models/imaging/sensor/sensing.hpp"
#include "models/mb86s02/geometry.hpp"

namespace camsim::mb86s02 {

inline constexpr imaging::Lighting default_lighting{.f_number = 1.8};
inline constexpr imaging::Wavelengths wavelengths{600, 540, 470};

class PixelArray {
 public:
  PixelArray(imaging::World& world, Constants& constants);

  void begin_frame(int gain_decibels);

  /// Even rows have red in their even columns, and odd rows blue in their odd ones.
  void read_row(const Registers& registers, int row, Time from, Time to, Byte* codes);

 private:
  struct KnownResponse {
    imaging::Rgb dose{-1, -1, -1};
    imaging::RowResponse response;
  };

  const imaging::RowResponse& response_to(const imaging::Rgb& dose, bool red_row);
  int black_level(const Registers& registers);

  imaging::World& world_;
  int full_well_;
  int read_noise_;
  int dark_current_;
  int unclamped_black_;
  int codes_per_electron_ = 0;  // In 1/65536.
  double dark_rate_ = 0;
  std::vector<int> electrons_;
  std::array<std::array<KnownResponse, 2>, 2> responses_;  // Of red rows and blue, latest first.

  std::optional<int> frame_black_;
  std::int64_t black_sum_ = 0;
  int black_lines_ = 0;
};

}  // namespace camsim::mb86s02
