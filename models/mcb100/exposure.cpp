#include "models/mcb100/exposure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/mcb100/hardware.hpp"

namespace camsim::mcb100 {
namespace {

imaging::ExposureLimits limits_of(const Parameters& p) {
  constexpr double fastest[] = {500, 1000, 2000, 5000, 10'000, 20'000, 50'000, 100'000};
  const double least = agc_gain(p.get("AE_MIN"));
  const double most = std::max(agc_gain(p.get("AE_MAX")), least);
  if (p.get("AEADJUST") == 3) return {{field_seconds, least}, {field_seconds, least}};
  if (p.is("SW") && p.is("FLON")) return {{0.01, least}, {0.01, most}};
  return {{1 / fastest[std::min(p.get("AE_LIM"), 7)], least}, {field_seconds, most}};
}

/// Assumed: 100 IRE is for the white of the picture, so the mean is held lower by the ratio of the
/// brightest cell to it. The limit keeps a lamp from darkening all else.
double target_luma(const imaging::FieldStatistics& field, double lowest) {
  double brightest = 1e-3;
  for (const auto& row : field.luma) brightest = std::max(brightest, std::ranges::max(row));
  return std::clamp(field.mean_luma() / brightest, lowest, 1.0);
}

}  // namespace

ExposureControl::ExposureControl(Constants& constants) {
  fields_per_speed_step_ = constants.assume("ae.time_constant", 2, 1, 100,
                                            "fields for each step of AE_SPD: 1 s to settle at 8");
  lowest_target_ = 1.0 / constants.assume("ae.highlight_limit", 3, 1, 16,
                                          "most times that highlights lower the mean");
  deepest_shadow_ = 1.0 / constants.assume("ae.histogram_limit", 4, 1, 16,
                                           "most times that the histogram raises it");
  constexpr int cells = imaging::detector_grid;
  centre_ = {constants.assume("ae.centre_left", 5, 0, cells - 1,
                              "of the centre window, in 1/15 of the picture"),
             constants.assume("ae.centre_top", 5, 0, cells - 1,
                              "of the centre window, in 1/15 of the picture"),
             constants.assume("ae.centre_width", 5, 1, cells,
                              "of the centre window, in 1/15 of the picture"),
             constants.assume("ae.centre_height", 5, 1, cells,
                              "of the centre window, in 1/15 of the picture")};
  constexpr int usual[] = {1, 1, 3, 3, 15};
  constexpr const char* places[] = {"top", "bottom", "left", "right", "centre"};
  for (std::size_t n = 0; n < weights_.size(); ++n) {
    weights_[n] = constants.assume(fmt::format("ae.weight_{}", places[n]), usual[n], 0, 255,
                                   "of that window in backlight compensation");
  }
}

double ExposureControl::metered_luma(const Parameters& p,
                                     const imaging::FieldStatistics& field) const {
  if (p.is("SW") && p.is("BLCOF")) return field.mean_luma();
  const double weighted = weighted_luma(field, centre_, weights_);
  if (p.is("AE_HIST") || weighted <= 0) return weighted;
  const double depth = std::clamp(imaging::shadow_luma(field) / weighted, deepest_shadow_, 1.0);
  return weighted * std::max(std::pow(depth, p.get("AE_BLC") / 16.0), deepest_shadow_);
}

void ExposureControl::run(Parameters& p, const imaging::FieldStatistics* field) {
  constexpr double dead_band = 0.005;  // Or noise would make it jump between two codes.
  const imaging::ExposureLimits limits = limits_of(p);
  position_ = limits.clamp(position_);
  if (field != nullptr && p.is("AE_SPD")) {
    // It aims past its limits, or it would only creep up to them.
    const double error =
        pipeline_.ideal_position(metered_luma(p, *field), target_luma(*field, lowest_target_)) -
        position_;
    if (std::abs(error) > dead_band)
      position_ += error / (fields_per_speed_step_ * p.get("AE_SPD"));
  }
  const imaging::ExposureSetting wanted = limits.at(position_);
  set_shutter(p, wanted.seconds);
  const imaging::ExposureSetting due =
      pipeline_.push({shutter_seconds(p), agc_gain(agc_code(wanted.gain))});
  p.set("AGCCONT", agc_code(due.gain));
}

void ExposureControl::follow_host(const Parameters& p) {
  const imaging::ExposureSetting setting{shutter_seconds(p), agc_gain(p.get("AGCCONT"))};
  pipeline_.push(setting);
  position_ = setting.position();
}

}  // namespace camsim::mcb100
