#include "models/cxd1261/shutter_port.hpp"

#include <fmt/core.h>

#include <utility>

#include "models/cxd1261/rules.hpp"

namespace camsim::cxd1261 {
namespace {

constexpr Time shortest = 20ns;
constexpr Time longest_strobe = 50us;
/// The report of a long strobe waits this long for the strobe's end, so as to give its width.
constexpr Time strobe_report_delay = 2 * longest_strobe;

void require_gap(const Rule& rule, std::string_view what, std::optional<Time> since, Time now) {
  if (!since || now - *since >= shortest) return;
  report_misuse(rule, fmt::format("{} is {}; the minimum is {}", what, to_string(now - *since),
                                  to_string(shortest)));
}

void check_load(const Shutter& shutter, const Timing& timing) {
  const bool high_speed = shutter.mode == Shutter::Mode::high_speed;
  if (!high_speed && shutter.mode != Shutter::Mode::low_speed) return;
  // The low-speed table ends at 100h. At high speed, less would be a negative number of lines.
  const int minimum = high_speed ? shutter.load - shutter.exposed_lines(timing) : 0x100;
  if (shutter.load == Shutter::full_load) {
    report_misuse(rule::load_value, "the load value is 1FFh; the maximum is 1FEh");
  } else if (shutter.load < minimum) {
    report_misuse(rule::load_value, fmt::format("the load value is {:03X}h; the minimum is {:03X}h",
                                                shutter.load, minimum));
  }
}

}  // namespace

Shutter ShutterPort::follow(Time now, const Inputs& was, const Inputs& is, const Timing& timing) {
  if (is.PS) return latch_;
  check_timing(now, was, is);
  if (is.ED1 && !was.ED1) shift_register_ = shift_register_ >> 1 | (is.ED2 ? 0x800 : 0);
  if (!is.ED0) latch_ = serial_shutter(shift_register_);
  if (is.ED0 && !was.ED0) check_load(latch_, timing);
  return latch_;
}

void ShutterPort::check_timing(Time now, const Inputs& was, const Inputs& is) {
  if (is.ED2 != was.ED2) {
    require_gap(rule::data_hold, "th2, the hold time of ED2,", clock_rose_, now);
    data_changed_ = now;
  }
  if (is.ED1 && !was.ED1) {
    require_gap(rule::data_setup, "ts2, the set-up time of ED2,", data_changed_, now);
    require_gap(rule::strobe_setup, "ts0, from the rise of ED0 to that of ED1,", strobe_rose_, now);
    clock_rose_ = now;
  }
  if (is.ED0 && !was.ED0) {
    require_gap(rule::clock_setup, "ts1, from the rise of ED1 to that of ED0,", clock_rose_, now);
    require_gap(rule::strobe_width, "tw0, the width of the ED0 strobe,", strobe_fell_, now);
    strobe_rose_ = now;
  }
}

Time ShutterPort::watch_strobe(Time now, const Inputs& is) {
  const bool strobing = !is.PS && !is.ED0;
  if (strobing && !strobe_fell_) strobe_fell_ = now;
  if (!strobe_fell_) return never;

  const Time width = now - *strobe_fell_;
  if ((strobing ? width >= strobe_report_delay : width > longest_strobe) &&
      !std::exchange(strobe_overdue_, true)) {
    report_misuse(rule::strobe_width,
                  fmt::format("tw0, the width of the ED0 strobe, is {}{}; the maximum is {}",
                              to_string(width), strobing ? " and it has not ended" : "",
                              to_string(longest_strobe)));
  }
  if (strobing) return strobe_overdue_ ? never : *strobe_fell_ + strobe_report_delay;
  strobe_fell_.reset();
  strobe_overdue_ = false;
  return never;
}

}  // namespace camsim::cxd1261
