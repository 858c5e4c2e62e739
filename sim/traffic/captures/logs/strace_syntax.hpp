// The parts of a line of strace's output.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "models/common/bytes.hpp"
#include "sim/wave/readers/csv_cells.hpp"

namespace camsim::traffic {

/// What -f, -t, -r, -n and -i put before a call.
struct StraceLine {
  enum class Clock { none, of_day, of_epoch, since_last };

  explicit StraceLine(std::string_view line);

  std::uint64_t process = 0;
  Clock clock = Clock::none;
  wave::Stamp time = {};
  double time_step = 1;  ///< The worth of its last digit, in seconds.
  std::string_view rest;
};

/// "3", or under -y "3</dev/ttyUSB0>".
struct StraceDescriptor {
  int number;
  std::string path;

  /// Takes it off the front of `text`.
  static std::optional<StraceDescriptor> take(std::string_view& text);
};

/// "write(3, "\5\1", 2) = 2 <0.000046>"
struct StraceCall {
  std::string_view name;
  std::string_view arguments;
  /// "2", "3</dev/ttyUSB0>" or "-1 ENXIO (No such device or address)". Empty if the line is cut.
  std::string_view result;
  double seconds = 0;

  static std::optional<StraceCall> in(std::string_view text);
  /// The result, unless the call failed or never returned.
  std::optional<std::uint64_t> count() const;
};

/// The strings among `arguments` in a row, up to the first that -s has cut short.
Bytes strings_in(std::string_view arguments);

/// The bytes on a line of the dump that -e read= or -e write= makes. Empty for other lines.
Bytes dumped_bytes(std::string_view line);

}  // namespace camsim::traffic
