#include "sim/wave/judge/locator.hpp"

#include <cmath>

#include "models/common/television.hpp"
#include "sim/base/duration.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {

void Locator::Beat::mark(Time at) {
  first == never ? void(first = at) : void(++intervals);
  last = at;
}

std::optional<Time> Locator::Beat::period() const {
  if (intervals == 0 || last == first) return std::nullopt;
  return (last - first) / intervals;
}

void Locator::add_wires(const Reader& reader, std::vector<int>& wires) {
  for (const char* name : pin_names) {
    try {
      const Signal* signal = reader.find(name);
      const bool is_pin = signal != nullptr && signal->kind == Signal::Kind::logic;
      wires.push_back(is_pin ? signal->wire : -1);
    } catch (const InputError&) {
      wires.push_back(-1);  // Two of that name: places are then given as times.
    }
  }
}

void Locator::follow(int pin, const Edge& edge) {
  if (edge.level != Level::low) return;
  if (pin == 0) {
    // A file that starts with HD low starts a line, but not one whose length can be trusted.
    edge.falls() ? hd_.mark(edge.at) : void(hd_.last = edge.at);
    ++line_;
  } else if (pin == 1) {
    if (edge.falls()) vd_.mark(edge.at);
    ++field_;
    line_ = hd_.last != never && edge.at - hd_.last < 8us ? 1 : 0;
  } else if (edge.falls()) {
    cl_.mark(edge.at);
  }
}

std::optional<double> Locator::clock_hertz() const {
  if (stated_hertz_) return stated_hertz_;
  if (cl_.period()) return static_cast<double>(cl_.intervals) / to_seconds(cl_.last - cl_.first);
  const auto line = line_period();
  for (const auto& [standard, clocks] : {std::pair{&eia, 910}, std::pair{&ccir, 908}}) {
    if (line && std::chrono::abs(*line - standard->line.nominal) < 200ns) {
      return clocks / to_seconds(*line);
    }
  }
  return std::nullopt;
}

std::string Locator::length(Time length, Time slack) const {
  const auto in_steps_of = [&](double unit, double step) -> std::optional<double> {
    const double count = std::round(to_seconds(length) / unit / step) * step;
    const double error = std::abs(count * unit - to_seconds(length));
    if (count == 0 || error > to_seconds(slack) + 1e-4 * to_seconds(length)) return std::nullopt;
    return count;
  };
  if (const auto line = line_period()) {
    if (const auto lines = in_steps_of(to_seconds(*line), 0.5)) return count_of(*lines, "line");
  }
  if (const auto hertz = clock_hertz(); hertz && to_seconds(slack) * *hertz < 1) {
    const double step = to_seconds(slack) * *hertz < 0.1 ? 0.25 : 1;
    if (const auto clocks = in_steps_of(1 / *hertz, step)) return count_of(*clocks, "clock");
  }
  return to_string(length);
}

std::string Locator::name(const Place& place) {
  if (place.field == 0 || place.line_start == never) return with_digits(place.at);
  return fmt::format("field {}, line {}", place.field, place.line);
}

std::string Locator::name(const Place& first, Tick count) {
  if (count == 1) return fmt::format("at {}; once", name(first));
  return fmt::format("from {}; {} times", name(first), count);
}

std::string Locator::full_name(const Place& place) const {
  if (place.field == 0 || place.line_start == never) return name(place);
  std::string clock;
  if (const auto hertz = clock_hertz()) {
    clock = fmt::format(", clock {}",
                        std::round(to_seconds(place.at - place.line_start) * *hertz * 4) / 4);
  }
  return fmt::format("{}{} ({})", name(place), clock, to_string(place.at));
}

}  // namespace camsim::wave
