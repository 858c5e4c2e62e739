#include "models/ccb_ex37/firmware/exposure.hpp"

#include <algorithm>
#include <cmath>

#include "models/common/shutter_timer.hpp"
#include "models/imaging/processing/metering.hpp"

namespace camsim::ccb_ex37 {
namespace {

constexpr Function exposure_functions[] = {Function::gain, Function::iris, Function::shutter};

double metered_luma(const Figures& figures, int mode, const imaging::FieldStatistics& field) {
  if (mode == 0) return imaging::shadow_luma(field);
  if (mode > std::ssize(figures.backlight_patterns)) return field.mean_luma();
  return weighted_luma(field, figures.backlight_patterns[mode - 1],
                       {1, 1, 1, 1, figures.subject_weight});
}

double gain_of(int tenths_of_decibel) { return std::pow(10, tenths_of_decibel / 200.0); }

double field_seconds(const DriveTiming& timing) { return to_seconds(timing.raster().fields(1)); }

double shutter_seconds(int speed, const DriveTiming& timing) {
  const double field = field_seconds(timing);
  return speed > std::lround(1 / field) ? 1.0 / speed : field;
}

int nearest(double value) { return static_cast<int>(std::lround(value)); }

}  // namespace

void ExposureControl::run(const Context& context, const DriveTiming& timing) {
  constexpr double dead_band = 0.02;
  const double speed = context.figures.ae_speed;
  constexpr int fields_to_settle = 4;
  if (context.field == nullptr) return;
  Registers& r = context.registers;
  const Span gain = r.freedom(Function::gain);
  const Span iris = r.freedom(Function::iris);
  const Span shutter = r.freedom(Function::shutter);

  // On this scale a closed iris counts as a shorter time.
  const double longest = shutter_seconds(shutter.low, timing);
  const imaging::ExposureLimits limits{
      {shutter_seconds(shutter.high, timing) * Lens::iris_share(iris.low), gain_of(gain.low)},
      {longest * Lens::iris_share(iris.high), gain_of(gain.high)}};
  const double target =
      context.figures.ae_level * std::exp2((r.value(Function::exposure) - 128) / 64.0);
  const double ideal = pipeline_.ideal_position(
      metered_luma(context.figures, r.mode(Mode::ae), *context.field), target);
  position_ = limits.clamp(position_);
  const bool on_target = std::abs(limits.clamp(ideal) - position_) < dead_band;
  // Out of its range, it goes right to the limit.
  if (!on_target || limits.clamp(ideal) != ideal)
    position_ = on_target ? limits.clamp(ideal) : std::lerp(position_, limits.clamp(ideal), speed);

  const imaging::ExposureSetting wanted = limits.at(position_);
  const int opening = iris.clamp(Lens::iris_step(wanted.seconds / longest));
  const double rest = wanted.seconds / Lens::iris_share(opening);
  const bool needs_shutter = opening == iris.low && rest < 0.999 * longest;
  r.set_value(Function::gain, gain.clamp(nearest(200 * std::log10(wanted.gain))));
  r.set_value(Function::iris, opening);
  r.set_value(Function::shutter, needs_shutter ? shutter.clamp(nearest(1 / rest)) : shutter.low);

  const bool triggered =
      std::ranges::any_of(exposure_functions, [&](Function id) { return r.one_shot(id); });
  const bool settled = triggered && on_target && context.lens.has_arrived(Function::iris);
  fields_settled_ = settled ? fields_settled_ + 1 : 0;
  if (fields_settled_ < fields_to_settle) return;
  for (const Function id : exposure_functions) r.end_one_shot(id);
}

Time ExposureControl::apply(const Context& context, const DriveTiming& timing) {
  const Registers& r = context.registers;
  const double seconds = shutter_seconds(r.value(Function::shutter), timing);
  const bool open = seconds == field_seconds(timing);
  const Time exposure = open ? never : ShutterTimer::reachable(timing, from_seconds(seconds));
  const double real = open ? seconds : to_seconds(exposure);
  // Under AE, gain makes up what whole lines of exposure cannot, or the picture would hunt.
  const double trim = r.firmware_controls(Function::shutter) ? seconds / real : 1;
  gain_ =
      pipeline_.push({real * context.lens.iris_share(), gain_of(r.value(Function::gain)) * trim})
          .gain;
  return exposure;
}

}  // namespace camsim::ccb_ex37
