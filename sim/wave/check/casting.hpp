// Finds the signals that play the pins of a set of rules.
#pragma once

#include "sim/wave/check/channel.hpp"
#include "sim/wave/judge/request.hpp"

namespace camsim::wave {

struct Casting {
  /// One for each pin of the rules.
  std::vector<Source> sources;
  /// The wires of HD and VD, by which violations get their field and line; or -1.
  int line_sync = -1;
  int field_sync = -1;

  /// Follows the request's map, pins and ignore. Throws InputError if the reader lacks a pin that
  /// is not optional.
  static Casting of(const RuleSet& rules, const Reader& reader, const Request& request);
  /// The names that a map may give to signals: the rules' pins, and then those for places.
  static std::vector<std::string> roles_of(const RuleSet& rules);

  const Source& source_of(const std::string& pin) const;
};

}  // namespace camsim::wave
