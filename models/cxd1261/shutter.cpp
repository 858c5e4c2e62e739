#include "models/cxd1261/shutter.hpp"

namespace camsim::cxd1261 {

int Shutter::exposed_lines(const Timing& timing) const {
  const int value = mode == Mode::flickerless ? timing.flickerless_load : load;
  return timing.television->lines / 2 - (full_load - value);
}

Shutter parallel_shutter(bool ed0, bool ed1, bool ed2, const Timing& timing) {
  // 1/10000, 1/4000, 1/2000, 1/1000, 1/500 and 1/250 s, from the datasheet's serial table.
  constexpr int eia_loads[] = {0x0FA, 0x0FC, 0x100, 0x108, 0x118, 0x137};
  constexpr int ccir_loads[] = {0x0C8, 0x0CA, 0x0CE, 0x0D6, 0x0E6, 0x105};
  const int row = (ed2 ? 4 : 0) | (ed1 ? 2 : 0) | (ed0 ? 1 : 0);
  if (row == 7) return {Shutter::Mode::high_speed, timing.no_speed_load};
  if (row == 6) return {Shutter::Mode::flickerless};
  return {Shutter::Mode::high_speed, (timing.television == &eia ? eia_loads : ccir_loads)[row]};
}

Shutter serial_shutter(unsigned word) {
  const unsigned smd1 = word >> 9 & 1;
  const unsigned smd2 = word >> 10 & 1;
  return {static_cast<Shutter::Mode>(smd1 << 1 | smd2), static_cast<int>(word & 0x1FF)};
}

}  // namespace camsim::cxd1261
