// The gain that the CXA2096N has for each value of AGCCNT.
#pragma once

#include <algorithm>
#include <cmath>

namespace camsim::cxd4103 {

/// Table 9.6-22: 5 dB at 28h and 30 dB at FFh.
constexpr double agc_decibels(double code) { return 5 + (code - 0x28) * 25 / (0xFF - 0x28); }
inline double agc_gain(double code) { return std::pow(10, agc_decibels(code) / 20); }
inline int agc_code(double gain) {
  return std::clamp(
      static_cast<int>(std::lround(0x28 + (20 * std::log10(gain) - 5) * (0xFF - 0x28) / 25)), 0,
      0xFF);
}

}  // namespace camsim::cxd4103
