// The result of `check` as one HTML page, which needs no network and no script.
#pragma once

#include "sim/wave/check/result.hpp"

namespace camsim::wave {

/// Reads the file once more, for the diagrams.
std::string report_page(const CheckResult& result, const Path& path, const ReadOptions& reading,
                        bool strict);

}  // namespace camsim::wave
