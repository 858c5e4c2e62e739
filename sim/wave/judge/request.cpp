#include "sim/wave/judge/request.hpp"

#include <cmath>

#include "models/common/television.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/judge/locator.hpp"

namespace camsim::wave {
namespace {

bool is_near(Time line, const Television& standard, Time tolerance) {
  return std::chrono::abs(line - standard.line.nominal) < tolerance;
}

/// As HD shows it, or as a Sony CCD with the file's clock would have it.
std::optional<Time> line_of(const Locator& locator) {
  if (locator.line_period() || !locator.clock_hertz()) return locator.line_period();
  for (const int clocks : {910, 908, 606}) {
    const Time line = from_seconds(clocks / *locator.clock_hertz());
    if (is_near(line, eia, 10ns) || is_near(line, ccir, 10ns)) return line;
  }
  return std::nullopt;
}

/// Lines in two fields, from a television standard's line, or else from the file's own VD.
std::optional<int> lines_in_two_fields(const Locator& locator) {
  const std::optional<Time> line = line_of(locator);
  if (line && is_near(*line, eia, 200ns)) return 525;
  if (line && is_near(*line, ccir, 200ns)) return 625;
  if (!line || !locator.field_period()) return std::nullopt;
  return static_cast<int>(std::clamp(
      std::round(2 * to_seconds(*locator.field_period()) / to_seconds(*line)), 2.0, 1e6));
}

}  // namespace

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

bool is_pipe(const Path& path) {
  std::error_code missing;
  return path == "-" || is_fifo(path, missing);
}

void require_rereadable(const Path& path, std::string_view what) {
  if (is_pipe(path)) fail("{} reads {} twice; give a file, not a pipe", what, path.string());
}

Time Request::resolve(const Duration& duration, const Path& path) const {
  if (!duration.needs_raster()) return duration.absolute();
  require_rereadable(path, "a time in clocks or lines");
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
  const auto knows_enough = [&] {
    return !duration.needs_fields() || lines_in_two_fields(locator);
  };
  for (Tick n = 0; edges.peek() != nullptr && (n < 100'000 || !knows_enough()); ++n, edges.pop()) {
    locator.follow(edges.peek()->pin, *edges.peek());
  }
  const auto hertz = locator.clock_hertz();
  if (!hertz || *hertz < 1) fail("{} shows no clock; give the time in ns", path.string());
  const std::optional<Time> line = line_of(locator);
  if (duration.needs_lines() && !line)
    fail("{} shows no line; give the time in ns, or name its HD with --map", path.string());
  if (!knows_enough())
    fail("{} shows no whole field; give the time in ns or lines, or name its VD with --map",
         path.string());
  const auto clocks =
      std::clamp<long>(std::lround(to_seconds(line.value_or(0s)) * *hertz), 1, 1'000'000);
  // Only an interlaced field has half a line.
  const int lines = lines_in_two_fields(locator).value_or(2);
  const int fields = lines % 2 == 1 ? 2 : 1;
  return duration.on(
      {{std::llround(*hertz)}, static_cast<int>(clocks), lines * fields / 2, fields});
}

Window Request::window(const Path& path) const {
  const Window window{from ? resolve(*from, path) : Time(), to ? resolve(*to, path) : never};
  if (window.to <= window.from) {
    fail("there is no time from {} to {}", with_digits(window.from), with_digits(window.to));
  }
  return window;
}

}  // namespace camsim::wave
