// Holds a waveform file to a television standard and to a CCD's drive rules.
#pragma once

#include "models/common/television.hpp"
#include "sim/wave/judge/request.hpp"
#include "sim/wave/rules/gauge.hpp"

namespace camsim::wave {

/// "eia" or "ccir".
const Television& parse_standard(std::string_view name);

struct CheckResult {
  struct Inverted {
    std::string pin;
    /// "SYNC looks inverted: it is low 92 % of the time; try --map 'SYNC=!SYNC'"
    std::string hint;
  };

  std::vector<Gauge> gauges;
  std::vector<Inverted> inverted = {};
  std::vector<std::string> notes = {};
};

/// Fails if no rule at all could be judged.
CheckResult check(const Path& path, const Television& standard, const Request& request);

/// "from field 1, line 20; 3 times"
std::string describe_violations(const Gauge& gauge);

}  // namespace camsim::wave
