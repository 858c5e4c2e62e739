#include "models/mcb100/video_driver.hpp"

#include <algorithm>
#include <cmath>

namespace camsim::mcb100 {

void drive_video(const Specimen& specimen, const Parameters& parameters,
                 imaging::Picture& picture) {
  constexpr int unit = 256;
  const std::int64_t luma = std::lround(unit * specimen.luma_scale(parameters));
  const std::int64_t chroma = std::lround(unit * specimen.chroma_scale(parameters));
  std::ranges::transform(
      picture.composite, picture.chroma, picture.composite.begin(), [=](int y, int c) {
        return static_cast<std::int16_t>(
            std::clamp<std::int64_t>((y * luma + c * chroma) / unit, -32768, 32767));
      });
  picture.chroma.clear();
}

}  // namespace camsim::mcb100
