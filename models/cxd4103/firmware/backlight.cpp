#include "models/cxd4103/firmware/backlight.hpp"

#include <algorithm>
#include <cmath>

namespace camsim::cxd4103 {

double metered_luma(const Parameters& p, const imaging::FieldStatistics& field) {
  if (p.is("BLCOFF")) return field.mean_luma();
  if (!p.is("BLCSEL")) {
    return weighted_luma(
        field, centre_window(p),
        {p.get("AEW0"), p.get("AEW1"), p.get("AEW2"), p.get("AEW3"), p.get("AEW4")});
  }
  const int code = p.get("FBLCGAIN");
  return field.mean_luma() /
         (p.is("FBLCGAINSEL") ? std::pow(1024, code / 255.0) : std::max(code, 1) / 64.0);
}

int iris_control(const Parameters& p, double gain) {
  const int codes[] = {p.get("VCAM12"), p.get("VCAM6"), p.get("VCA0"), p.get("VCAP6"),
                       p.get("VCAP12")};
  const double place = std::clamp(std::log2(std::max(gain, 1e-3)) + 2, 0.0, 4.0);
  const int below = std::min(static_cast<int>(place), 3);
  return static_cast<int>(std::lround(std::lerp(codes[below], codes[below + 1], place - below)));
}

}  // namespace camsim::cxd4103
