// What `diff`, `measure` and `check` are all told: how to read a file, and which part of it counts.
#pragma once

#include <optional>

#include "sim/base/duration.hpp"
#include "sim/wave/readers/reader.hpp"

namespace camsim::wave {

/// From --map A=B or A=!B.
struct Mapping {
  std::string first;
  std::string second;
  bool inverted = false;

  static Mapping parse(std::string_view text);
  /// "A=B,C=!D"
  static std::vector<Mapping> parse_all(std::string_view text);
  std::string to_string() const;
};

/// Both ends belong to it.
struct Window {
  Time from{};
  Time to = never;

  /// Fails if the file, read to its end, ends before the window starts.
  void require_within(const Reader& reader) const;
};

/// Whether the file can be read only once.
bool is_pipe(const Path& path);
/// Fails if `path` is a pipe. `what` is the work that reads it twice.
void require_rereadable(const Path& path, std::string_view what);

struct Request {
  std::vector<Mapping> map = {};
  /// Patterns, as `Selection` reads them.
  std::vector<std::string> pins = {};
  std::vector<std::string> ignore = {};
  std::optional<Duration> from = {};
  std::optional<Duration> to = {};
  ReadOptions reading = {};

  /// Clocks, lines and fields need a look at the start of the file.
  Time resolve(const Duration& duration, const Path& path) const;
  Window window(const Path& path) const;
};

}  // namespace camsim::wave
