// Seeded lines for the kernels, and the count of pixels that each kernel got wrong.
#pragma once

#include <algorithm>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "models/mb86s02/stages.hpp"

namespace camsim::checks {

inline std::mt19937 dice(1261);
inline std::map<std::string, long> mismatches;

/// Often an extreme, as that is where narrow arithmetic fails.
inline int any(int low, int high) {
  const unsigned kind = dice() % 16;
  return kind == 0 ? low : kind == 1 ? high : low + static_cast<int>(dice() % (high - low + 1U));
}

template <typename Value>
std::vector<Value> any_line(int count, int low, int high) {
  std::vector<Value> line(count);
  std::ranges::generate(line, [&] { return static_cast<Value>(any(low, high)); });
  return line;
}

inline mb86s02::ColourLine any_colours(int count, int highest = 255) {
  mb86s02::ColourLine line(count);
  for (int c = 0; c < 3; ++c) std::ranges::copy(any_line<Byte>(count + 2, 0, highest), line[c] - 1);
  return line;
}

template <typename Values, typename Definition>
void expect(const char* kernel, int count, const Values& got, Definition definition) {
  for (int x = 0; x < count; ++x) mismatches[kernel] += got[x] != definition(x) ? 1 : 0;
}

/// The checks of stage_checks.cpp, on lines of `count` pixels.
void check_stages(int count);

}  // namespace camsim::checks
