// Holds a waveform file to a television standard and to a CCD's drive rules.
#pragma once

#include "models/common/television.hpp"
#include "sim/wave/judge/gauge.hpp"
#include "sim/wave/judge/pairing.hpp"

namespace camsim::wave {

/// "eia" or "ccir".
const Television& parse_standard(std::string_view name);

/// Fails if no rule at all could be judged.
std::vector<Gauge> check(const Path& path, const Television& standard,
                         const std::vector<Mapping>& map);

/// "from field 1, line 20; 3 times"
std::string describe_violations(const Gauge& gauge);

}  // namespace camsim::wave
