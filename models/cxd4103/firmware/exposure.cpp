#include "models/cxd4103/firmware/exposure.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "models/cxd4103/firmware/backlight.hpp"
#include "models/imaging/output/analogue_frame.hpp"

namespace camsim::cxd4103 {

using imaging::ExposureLimits;
using imaging::ExposureSetting;

namespace {

double open_seconds(const Mode& mode) { return mode.is_pal() ? 1.0 / 50 : 1.0 / 60; }
double flickerless_seconds(const Mode& mode) { return mode.is_pal() ? 1.0 / 120 : 1.0 / 100; }

double longest_seconds(const Context& context) {
  const Parameters& p = context.parameters;
  const bool limited = p.is("LLFLC") || (p.is("FIXSHTFLC") && !p.is("AEME"));
  return limited ? flickerless_seconds(context.mode) : open_seconds(context.mode);
}

double fixed_seconds(const Context& context) {
  const Parameters& p = context.parameters;
  return std::min(shutter_seconds(context.mode, p.get("SHUTMAX"), p.get("SHTSEL")),
                  longest_seconds(context));
}

int highest_code(const Parameters& p) {
  return std::max(p.is("AGCMAX") ? p.get("AGCMAXH") : p.get("AGCMAXL"), p.get("AGCMIN"));
}

ExposureLimits limits_of(const Context& context) {
  const Parameters& p = context.parameters;
  double longest = longest_seconds(context);
  double shortest = std::min(shutter_seconds(context.mode, p.get("SHUTMAX") / 255.0), longest);
  if (p.is("MIRIS")) {
    shortest = longest = open_seconds(context.mode);
  } else if (p.is("FIXSHTFLC")) {
    shortest = longest;
  } else if (p.is("AESHUT")) {
    shortest = longest = fixed_seconds(context);
  }
  return {{shortest, agc_gain(p.get("AGCMIN"))},
          {longest, agc_gain(p.is("AGCOFF") ? p.get("AGCMIN") : highest_code(p))}};
}

/// Table 9.6-22: BLCOFF and AEREF choose one of four even steps.
ExposureSetting manual(const Context& context) {
  const Parameters& p = context.parameters;
  const int step = p.get("BLCOFF") + 2 * p.get("AEREF");
  return {fixed_seconds(context),
          agc_gain(p.get("AGCMIN") + (highest_code(p) - p.get("AGCMIN")) * step / 3.0)};
}

/// The metered mean, as a share of the standard level. Table 9.6-21 gives the white of a test
/// chart, in IRE and behind the standard gamma.
double target_level(const Context& context) {
  constexpr double usual = 0.24;      // Assumed: a test chart's white is then at 100 IRE.
  constexpr int agc_reference = 0xD;  // 400 mV from the all-white subject of notes 8.2.
  if (!context.parameters.is("AEREF")) return usual;
  const int step = context.parameters.get("AEUSR");
  if (step == agc_reference) return 1;
  const double black =
      100.0 * imaging::video_black(*context.mode.television) / imaging::video_white;
  const double white = step < agc_reference ? 60 + 5 * step : 100;
  return context.choices.chart_mean / 1000.0 *
         imaging::ToneCurve().inverse((white - black) / (100 - black));
}

/// Notes 9.6.10: the scale goes on past AGC's limit, into Y gain.
ExposureLimits with_y_gain(ExposureLimits limits, const Context& context) {
  if (!context.parameters.is("AGCOFF"))
    limits.most.gain *= std::pow(10, context.choices.y_gain_decibels / 20.0);
  return limits;
}

}  // namespace

double shutter_seconds(const Mode& mode, double share) {
  return open_seconds(mode) * std::pow(10e-6 / open_seconds(mode), share);
}

double shutter_seconds(const Mode& mode, int shutmax, int shtsel) {
  return shutter_seconds(mode, shutmax * shtsel / (255.0 * 7));
}

void ExposureControl::run(Context& context) {
  Parameters& p = context.parameters;
  const int adjustment = p.get("ADJMODE");
  if (adjustment != adjust_agc_minimum) {
    fields_adjusting_ = 0;
    p.set("CCDLEV", 0);
    p.set("AGCMINFIN", 0);
  }
  if (!p.is("AEHOLD")) y_gain_ = 1;
  if (p.is("AEHOLD")) {
    pipeline_.push({context.hidden.exposure == never ? open_seconds(context.mode)
                                                     : to_seconds(context.hidden.exposure),
                    agc_gain(p.get("AGCCNT")) * context.hidden.digital_gain});
  } else if (adjustment == adjust_agc_minimum) {
    send(context, adjust_minimum_gain(context), false);
  } else if (adjustment == adjust_blemishes) {
    send(context, {open_seconds(context.mode), agc_gain(0xFF)}, false);
  } else if (p.is("AEME")) {
    send(context, manual(context), false);
  } else {
    const ExposureLimits limits = limits_of(context);
    send(context, automatic(context), limits.least.seconds < limits.most.seconds);
  }
}

ExposureSetting ExposureControl::automatic(Context& context) {
  Parameters& p = context.parameters;
  const double measured = metered_luma(p, context.field);
  if (p.is("MIRIS"))
    p.set("EVR1CNT", iris_control(p, measured / std::max(context.field.mean_luma(), 1e-3)));

  // Light of the other mains frequency repeats its pattern every three fields, or five in PAL.
  const bool flickerless = (p.is("NORMFLC") || p.is("LLFLC")) && !p.is("FIXSHTFLC");
  const std::size_t period = !flickerless ? 1 : context.mode.is_pal() ? 5 : 3;
  ideals_.push_front(pipeline_.ideal_position(measured, target_level(context)));
  ideals_.resize(period, ideals_.front());
  const double mean =
      std::accumulate(ideals_.begin(), ideals_.end(), 0.0) / static_cast<double>(period);

  const ExposureLimits limits = limits_of(context);
  const ExposureLimits scale = with_y_gain(limits, context);
  position_ = scale.clamp(position_);
  const double error = scale.clamp(mean) - position_;
  if (!resting(p, error)) position_ += error / (1 + p.get("AESPEED") / 2.0);
  const ExposureSetting steady = limits.at(position_);
  // YGAIN comes after gamma, and after the detector, which therefore never sees it.
  y_gain_ =
      std::exp(std::max(position_ - limits.clamp(position_), 0.0) * imaging::ToneCurve().exponent);
  // At its longest, LLFLC's shutter spans a whole cycle of the light. And in black, what looks
  // like flicker is only the echo of earlier corrections.
  constexpr double too_dark = 0.01;
  const bool whole_cycle =
      p.is("LLFLC") && !p.is("MIRIS") && steady.seconds >= flickerless_seconds(context.mode);
  if (!flickerless || whole_cycle || measured < too_dark) return steady;
  // The field to be exposed comes two after the newest that has been measured.
  constexpr double deepest_ripple = 1;
  return cancel_flicker(context, limits,
                        std::clamp(ideals_[period - 2] - mean, -deepest_ripple, deepest_ripple));
}

bool ExposureControl::resting(const Parameters& p, double error) {
  const double size = std::abs(error) * 64;
  fields_disturbed_ = size > p.get("AEHYST") ? fields_disturbed_ + 1 : 0;
  const bool enabled = p.is("AEWAIT") && p.get("AEHYST") > p.get("AESTAB");
  at_rest_ = enabled && (at_rest_ ? fields_disturbed_ <= p.get("AEWAIT") : size < p.get("AESTAB"));
  return at_rest_;
}

ExposureSetting ExposureControl::cancel_flicker(const Context& context,
                                                const ExposureLimits& limits, double ripple) const {
  const Parameters& p = context.parameters;
  ExposureSetting setting = limits.at(position_);
  double factor = std::exp(ripple);
  // The shutter takes what it can while it is short. A long one would change the flicker itself.
  constexpr double short_enough = 1.0 / 400;
  const bool gain_helps = !p.is("AGCFLOF") && !p.is("AGCOFF");
  const bool shutter_helps = !p.is("SHUTFLOF") && limits.least.seconds < limits.most.seconds;
  if (gain_helps && (!shutter_helps || setting.seconds > short_enough)) {
    // For this it may go below AGCMIN.
    const double gain = std::clamp(setting.gain * factor, agc_gain(0), limits.most.gain);
    factor *= std::exchange(setting.gain, gain) / gain;
  }
  if (shutter_helps)
    setting.seconds =
        std::clamp(setting.seconds * factor, limits.least.seconds, limits.most.seconds);
  return setting;
}

/// The user has brought the CCD to 250 mV; this finds the gain that makes that 400 mV.
ExposureSetting ExposureControl::adjust_minimum_gain(Context& context) {
  constexpr int settling_fields = 4;
  Parameters& p = context.parameters;
  const double seconds = open_seconds(context.mode);
  // The light may have changed until the moment that CCDLEV was set.
  fields_adjusting_ = p.is("CCDLEV") && !p.is("AGCMINFIN") ? fields_adjusting_ + 1 : 0;
  if (fields_adjusting_ > settling_fields) {
    p.set("AGCMIN",
          agc_code(std::exp(pipeline_.ideal_position(context.field.mean_luma(), 1)) / seconds));
    p.set("AGCMINFIN", 1);
  }
  // It measures at the lowest gain, because a high AGCMIN would clip the ADC.
  return {seconds, agc_gain(fields_adjusting_ > 0 ? 0 : p.get("AGCMIN"))};
}

void ExposureControl::send(Context& context, ExposureSetting setting, bool may_trim) {
  const bool open = setting.seconds > 0.999 * open_seconds(context.mode);
  context.hidden.exposure =
      open ? never : ShutterTimer::reachable(context.timing, from_seconds(setting.seconds));
  const double seconds = open ? setting.seconds : to_seconds(context.hidden.exposure);
  const double gain = agc_gain(agc_code(setting.gain));
  // Without the second factor, noise would make the picture jump between two codes of gain.
  const double trim = (may_trim ? setting.seconds / seconds : 1) *
                      (!context.parameters.is("AEME") ? setting.gain / gain : 1);

  // The pipeline is told what really happens, rounding and all.
  const ExposureSetting due = pipeline_.push({seconds, gain * trim});
  context.hidden.digital_gain = std::exchange(digital_gain_, trim);
  context.parameters.set("AGCCNT", agc_code(due.gain / context.hidden.digital_gain));
}

}  // namespace camsim::cxd4103
