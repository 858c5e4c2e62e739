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

/// The nearest gains that WBR and WBB can hold.
Cast reachable_gains(const Parameters& p, Cast gains) {
  const double green = std::max(p.get("WBG"), 1);
  return {std::clamp(gains.red, std::log(1 / green), std::log(255 / green)),
          std::clamp(gains.blue, std::log(2 / green), std::log(510 / green))};
}

}  // namespace

void WhiteBalanceControl::boot(Parameters& p) {
  *this = {};
  previous_mode_ = p.get("AWBMODE");
  held_ = p.is("AWBHOLD") || p.is("CPUHOLD");
  if (!held_) p.set("WBG", p.get("GGAIN"));
  calibration_ = Calibration::of(p);
  if (held_) return;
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
  const Cast reached = reachable_gains(p, gains);
  load(p, static_cast<int>(std::lround(green * std::exp(reached.red))),
       static_cast<int>(std::lround(green / 2 * std::exp(reached.blue))));
  gains_ = reached;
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
    open_detector(p);  // Only ATW narrows it.
  }
  if (adjustment == monitor_ratios) {
    const Cast seen =
        calibration_.seen_from_reference(Cast::of(context.field).value_or(Cast::of_ratios(0, 0)));
    const int red = ratio_code(seen.red);
    const int blue = ratio_code(seen.blue);
    return show(p, {red, red >> 8, blue, blue >> 8});
  }
  if (!held_ && adjustment == adjust_white_balance) {
    previous_mode_ = no_mode;
    pull_in(context);
    record_reference(context);
  } else if (!held_ && p.is("CRLESSON")) {
    previous_mode_ = no_mode;
    follow_colour_rolling(context);
  } else if (!held_) {
    follow_mode(context, switches);
  }
  if (adjustment == monitor_gains) show(p, {p.get("WBR"), p.get("WBG"), p.get("WBB"), 0});
}

void WhiteBalanceControl::follow_mode(Context& context, const ShiftSwitches& switches) {
  Parameters& p = context.parameters;
  const int mode = p.get("AWBMODE");
  const bool entered = std::exchange(previous_mode_, mode) != mode;
  if (mode != hold) lock_pending_ = mode == push;
  if (mode == trace) {
    steer(p, auto_trace_.run(context, calibration_, gains_));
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
  const std::optional<Cast> cast = Cast::of(context.field);
  if (!cast) return false;
  const Cast excess = gains_ - reachable_gains(context.parameters, *cast * -1);
  steer(context.parameters, gains_ - excess * (1 / (1 + context.parameters.get("ALLSTEP") / 2.0)));
  // The measurement varies from field to field, so an error that changes sign has converged too.
  const Cast before = std::exchange(last_excess_, excess);
  const auto done = [](double now, double then) {
    return std::abs(now) < converged || now * then < 0;
  };
  return done(excess.red, before.red) && done(excess.blue, before.blue);
}

void WhiteBalanceControl::follow_colour_rolling(Context& context) {
  const std::optional<Cast> cast = Cast::of(context.field);
  if (cast && in_colour_rolling_frames(context.parameters, calibration_, *cast))
    steer(context.parameters, *cast * -1);
}

void WhiteBalanceControl::shift_manually(Context& context, const ShiftSwitches& switches) {
  Parameters& p = context.parameters;
  if (switches.preset()) {
    load(p, p.get("MWBPRESETR"), p.get("MWBPRESETB"));
  } else if (switches.step() != 0) {
    const auto [red, blue] = calibration_.on_curve(p.get("WBR") + switches.step());
    load(p, red, blue);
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
  const auto record_light = [&](Parameters::Name red, Parameters::Name blue) {
    const auto code = [](double gain) {
      return static_cast<int>(std::clamp(gain + 0.5, 1., 255.));
    };
    p.set(red, code(green_unit * std::exp(gains_.red)));
    p.set(blue, code(green_unit / 2 * std::exp(gains_.blue)));
  };
  const auto record_ratios = [&](Parameters::Name red, Parameters::Name blue) {
    const Cast seen = Calibration::of(p).seen_from_reference(gains_ * -1);
    p.set(red, ratio_code(seen.red));
    p.set(blue, ratio_code(seen.blue));
  };
  const int step = p.get("PREWBMODE");
  if (step == 1) {
    record_light("AWBPRER", "AWBPREB");
    record_gains("ATWSTARTR", "ATWSTARTB");
    record_gains("MWBPRESETR", "MWBPRESETB");
  } else if (step == 2) {
    record_light("PRER0", "PREB0");
    record_ratios("PRERDIVG0", "PREBDIVG0");
  } else if (step == 3) {
    record_light("PRER1", "PREB1");
    record_ratios("PRERDIVG1", "PREBDIVG1");
  }
}

}  // namespace camsim::cxd4103
