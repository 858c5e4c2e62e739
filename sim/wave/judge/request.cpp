#include "sim/wave/judge/request.hpp"

#include <cmath>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/judge/locator.hpp"

namespace camsim::wave {

Mapping Mapping::parse(std::string_view text) {
  std::vector<std::string> names = split(text, "=");
  bool inverted = false;
  for (std::string& name : names) {
    const bool has_mark = trim(name).starts_with('!');
    name = std::string(trim(trim(name).substr(has_mark ? 1 : 0)));
    inverted = inverted != has_mark;
  }
  if (names.size() != 2 || names[0].empty() || names[1].empty())
    fail("{} is not of the form A=B or A=!B", quote(text));
  return {names[0], names[1], inverted};
}

std::vector<Mapping> Mapping::parse_all(std::string_view text) {
  std::vector<Mapping> all;
  for (const std::string& one : split(text, ",")) all.push_back(parse(one));
  return all;
}

std::string Mapping::to_string() const { return first + (inverted ? "=!" : "=") + second; }

void Window::require_within(const Reader& reader) const {
  if (from == Time::zero() || reader.end() > from) return;
  fail("{} ends at {}, so there is nothing from {} on", reader.path().string(),
       with_digits(reader.end()), with_digits(from));
}

Time Request::resolve(const Duration& duration, const Path& path) const {
  if (!duration.needs_raster()) return duration.absolute();
  std::error_code missing;
  if (path == "-" || is_fifo(path, missing))
    fail("a time in clocks or lines reads {} twice; give a file, not a pipe", path.string());
  const auto reader = open_waveform(path, reading);
  std::vector<int> wires;
  Locator::add_wires(*reader, wires);
  for (const auto& [first, second, inverted] : map) {
    for (int pin = 0; pin < Locator::pin_count; ++pin) {
      const std::string_view role = Locator::pin_names[pin];
      if (wires[pin] >= 0 || !(same_name(first, role) || same_name(second, role))) continue;
      if (const Signal* signal = reader->find(same_name(first, role) ? second : first))
        wires[pin] = inverted ? reader->inverse_of(signal->wire) : signal->wire;
    }
  }
  Locator locator(reader->clock_hertz());
  Edges edges(*reader, wires);
  for (int n = 0; n < 100'000 && edges.peek() != nullptr; ++n, edges.pop()) {
    locator.follow(edges.peek()->pin, *edges.peek());
  }
  const auto hertz = locator.clock_hertz();
  if (!hertz || *hertz < 1) fail("{} shows no clock; give the time in ns", path.string());
  const Time line = locator.line_period().value_or(64us);
  const auto clocks = std::clamp<long>(std::lround(to_seconds(line) * *hertz), 1, 1'000'000);
  return duration.on(
      {{std::llround(*hertz)}, static_cast<int>(clocks), line < 63'800ns ? 525 : 625, 2});
}

Window Request::window(const Path& path) const {
  const Window window{from ? resolve(*from, path) : Time(), to ? resolve(*to, path) : never};
  if (window.to <= window.from) {
    fail("there is no time from {} to {}", with_digits(window.from), with_digits(window.to));
  }
  return window;
}

}  // namespace camsim::wave
