#include "models/imaging/processing/exposure_scale.hpp"

#include <algorithm>

namespace camsim::imaging {

double ExposureLimits::clamp(double position) const {
  return std::clamp(position, least.position(), std::max(least.position(), most.position()));
}

ExposureSetting ExposureLimits::at(double position) const {
  const double product = std::exp(clamp(position));
  const double seconds = std::min(product / least.gain, most.seconds);
  return {seconds, product / seconds};
}

double ExposurePipeline::ideal_position(double measured, double target) const {
  constexpr double darkest = 0.002;  // Noise and the clamp's error make less than this meaningless.
  return sent_[1].position() + std::log(target / std::max(measured, darkest));
}

ExposureSetting ExposurePipeline::push(ExposureSetting next) {
  sent_ = {next, sent_[0]};
  return sent_[1];
}

}  // namespace camsim::imaging
