#include "models/cxd4103/firmware/white_balance.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "models/cxd4103/firmware/operation_frames.hpp"

namespace camsim::cxd4103 {

using imaging::Cast;

namespace {

int ratio_code(double logarithm) {
  return std::min(static_cast<int>(std::lround(std::exp(logarithm) * ratio_unit)), 0xFFFF);
}

void show(Parameters& p, std::array<int, 4> values) {
  for (int n = 0; n < 4; ++n) p.set(Parameters::Name("AWBOUT#").bits(n), values[n]);
}

void open_detector(Parameters& p) {
  p.set("WBYDWN", 1);
  p.set("WBYUP", 0xFF);
}

/// WBB for a WBR, along the black-body curve through the three adjusted points.
int blue_on_curve(const Parameters& p, int red) {
  const bool warm = red < p.get("AWBPRER");
  const double reference = std::max(p.get("AWBPRER"), 1);
  const double span = std::log(std::max(warm ? p.get("PRER0") : p.get("PRER1"), 1) / reference);
  const double share = span == 0 ? 0 : std::log(std::max(red, 1) / reference) / span;
  const double end =
      (warm ? p.get("PREB0") : p.get("PREB1")) / std::max<double>(p.get("AWBPREB"), 1);
  return static_cast<int>(
      std::clamp(std::round(p.get("AWBPREB") * std::pow(end, share)), 1.0, 255.0));
}

}  // namespace

void WhiteBalanceControl::boot(Parameters& p) {
  *this = {};
  previous_mode_ = p.get("AWBMODE");
  held_ = p.is("AWBHOLD") || p.is("CPUHOLD");
  if (held_) return;
  p.set("WBG", p.get("GGAIN"));
  const bool kept = previous_mode_ == manual || previous_mode_ == hold;
  load(p, kept ? p.get("PLRGAIN") : p.get("ATWSTARTR"),
       kept ? p.get("PLBGAIN") : p.get("ATWSTARTB"));
}

void WhiteBalanceControl::load(Parameters& p, int red, int blue) {
  const double green = std::max(p.get("WBG"), 1);
  gains_ = Cast::of_ratios(red / green, 2 * blue / green);
  written_ = {red, blue};
  p.set("WBR", red);
  p.set("WBB", blue);
}

void WhiteBalanceControl::steer(Parameters& p, Cast gains) {
  const double green = std::max(p.get("WBG"), 1);
  const double red = std::clamp(green * std::exp(gains.red), 1.0, 255.0);
  const double blue = std::clamp(green / 2 * std::exp(gains.blue), 1.0, 255.0);
  load(p, static_cast<int>(std::lround(red)), static_cast<int>(std::lround(blue)));
  gains_ = Cast::of_ratios(red / green, 2 * blue / green);
}

void WhiteBalanceControl::keep_gains(Context& context) {
  context.parameters.set("PLRGAIN", context.parameters.get("WBR"));
  context.parameters.set("PLBGAIN", context.parameters.get("WBB"));
  context.keep("PLRGAIN", 2);
}

void WhiteBalanceControl::run(Context& context, const ShiftSwitches& switches) {
  Parameters& p = context.parameters;
  const int adjustment = p.get("ADJMODE");
  // After a hold, control resumes from what the host has set; otherwise that is overwritten.
  if (std::exchange(held_, p.is("AWBHOLD")) && !held_) load(p, p.get("WBR"), p.get("WBB"));
  if (!held_) {
    p.set("WBR", written_[0]);
    p.set("WBB", written_[1]);
  }
  if (adjustment == monitor_ratios) {
    const Cast seen =
        seen_from_reference(p, Cast::of(context.field).value_or(Cast::of_ratios(0, 0)));
    const int red = ratio_code(seen.red);
    const int blue = ratio_code(seen.blue);
    return show(p, {red, red >> 8, blue, blue >> 8});
  }
  if (!held_ && adjustment == adjust_white_balance) {
    pull_in(context);
    record_reference(context);
  } else if (!held_) {
    p.is("CRLESSON") ? follow_colour_rolling(context) : follow_mode(context, switches);
  }
  if (adjustment == monitor_gains) show(p, {p.get("WBR"), p.get("WBG"), p.get("WBB"), 0});
}

void WhiteBalanceControl::follow_mode(Context& context, const ShiftSwitches& switches) {
  Parameters& p = context.parameters;
  const int mode = p.get("AWBMODE");
  const bool entered = std::exchange(previous_mode_, mode) != mode;
  if (mode != hold) lock_pending_ = mode == push;
  if (mode == trace) {
    steer(p, auto_trace_.run(context, gains_));
  } else if (mode == push) {
    pull_in(context);
  } else if (mode == manual) {
    if (entered) load(p, p.get("PLRGAIN"), p.get("PLBGAIN"));
    shift_manually(context, switches);
  } else if (mode == hold) {
    if (!lock_pending_ || (p.is("AWBTRG") && !pull_in(context))) return;
    lock_pending_ = false;
    keep_gains(context);
  } else {
    // Modes 1, 5, 3 and 7: the ports count with P0 as the highest bit.
    const int set = (mode & 2) | mode >> 2;
    load(p, p.get("WBUSRR#", set), p.get("WBUSRB#", set));
  }
}

bool WhiteBalanceControl::pull_in(Context& context) {
  constexpr double converged = 0.004;
  open_detector(context.parameters);
  const std::optional<Cast> cast = Cast::of(context.field);
  if (!cast) return false;
  const Cast excess = *cast + gains_;
  steer(context.parameters, gains_ - excess * (1 / (1 + context.parameters.get("ALLSTEP") / 2.0)));
  return excess.size() < converged;
}

void WhiteBalanceControl::follow_colour_rolling(Context& context) {
  open_detector(context.parameters);
  const std::optional<Cast> cast = Cast::of(context.field);
  if (cast && in_colour_rolling_frames(context.parameters, *cast))
    steer(context.parameters, *cast * -1);
}

void WhiteBalanceControl::shift_manually(Context& context, const ShiftSwitches& switches) {
  Parameters& p = context.parameters;
  if (switches.preset()) {
    load(p, p.get("MWBPRESETR"), p.get("MWBPRESETB"));
  } else if (switches.step() != 0) {
    const int red =
        std::min(std::max(p.get("WBR") + switches.step(), p.get("PRER0")), p.get("PRER1"));
    load(p, red, blue_on_curve(p, red));
  } else if (switches.released()) {
    keep_gains(context);
  }
}

/// Each step goes on recording until the next is chosen, since its filter is put in afterwards.
void WhiteBalanceControl::record_reference(Context& context) const {
  Parameters& p = context.parameters;
  const auto record_gains = [&](Parameters::Name red, Parameters::Name blue) {
    p.set(red, written_[0]);
    p.set(blue, written_[1]);
  };
  const auto record_ratios = [&](Parameters::Name red, Parameters::Name blue) {
    const Cast seen = seen_from_reference(p, gains_ * -1);
    p.set(red, ratio_code(seen.red));
    p.set(blue, ratio_code(seen.blue));
  };
  const int step = p.get("PREWBMODE");
  if (step == 1) {
    record_gains("AWBPRER", "AWBPREB");
    record_gains("ATWSTARTR", "ATWSTARTB");
    record_gains("MWBPRESETR", "MWBPRESETB");
  } else if (step == 2) {
    record_gains("PRER0", "PREB0");
    record_ratios("PRERDIVG0", "PREBDIVG0");
  } else if (step == 3) {
    record_gains("PRER1", "PREB1");
    record_ratios("PRERDIVG1", "PREBDIVG1");
  }
}

}  // namespace camsim::cxd4103
