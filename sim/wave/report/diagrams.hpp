// A dimensioned timing diagram of each rule's worst case.
#pragma once

#include "sim/wave/check/result.hpp"

namespace camsim::wave {

/// An SVG for each outcome, or "" for one that has nothing to show. Reads the file once more.
std::vector<std::string> worst_case_diagrams(const CheckResult& result, const Path& path,
                                             const ReadOptions& reading);

}  // namespace camsim::wave
