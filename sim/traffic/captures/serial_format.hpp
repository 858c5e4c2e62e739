// Baud rates, and the length of a serial frame.
#pragma once

#include <bit>
#include <cmath>

#include "models/common/uart.hpp"

namespace camsim::traffic {

inline constexpr int lowest_baud = 50;
inline constexpr int highest_baud = 12'000'000;

inline constexpr int usual_bauds[] = {110,     300,     600,       1200,      2400,      4800,
                                      9600,    14'400,  19'200,    28'800,    31'250,    38'400,
                                      57'600,  76'800,  115'200,   230'400,   250'000,   460'800,
                                      500'000, 921'600, 1'000'000, 1'500'000, 2'000'000, 3'000'000};

/// The nearest usual rate if `measured` is within that share of it, and otherwise `measured`.
inline int nominal_baud(double measured, double tolerance = 0.02) {
  int nominal = static_cast<int>(std::lround(std::min(measured, 1e9)));
  for (const int usual : usual_bauds) {
    if (const double off = std::abs(measured / usual - 1); off <= tolerance) {
      nominal = usual;
      tolerance = off;
    }
  }
  return nominal;
}

/// With the start bit and one stop bit.
inline int bits_in_frame(UartWord word) {
  return word.data_bits + (word.parity == Parity::none ? 2 : 3);
}

inline bool parity_bit(Byte data, Parity parity) {
  const bool odd_ones = std::popcount(data) % 2 != 0;
  return parity == Parity::mark || parity == (odd_ones ? Parity::even : Parity::odd);
}

inline Time frame_time(UartWord word, int baud) {
  return from_seconds(static_cast<double>(bits_in_frame(word)) / baud);
}

}  // namespace camsim::traffic
