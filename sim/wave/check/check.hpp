// Holds a waveform file to timing rules.
#pragma once

#include "sim/wave/check/result.hpp"

namespace camsim::wave {

CheckResult check(const Path& path, std::shared_ptr<const RuleSet> rules, const Request& request);

/// Those of the request's mappings that concern the rules' pins, for a map that serves others too.
std::vector<Mapping> mappings_for(const RuleSet& rules, const Path& path, const Request& request);

}  // namespace camsim::wave
