// The result of `check` for programs.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "sim/wave/check/result.hpp"

namespace camsim::wave {

/// Times are in seconds.
nlohmann::ordered_json report_json(const CheckResult& result, bool strict);

/// A test case for each rule. One that is not judged is skipped, or with `strict` fails.
std::string report_junit(const CheckResult& result, const Path& path, bool strict);

}  // namespace camsim::wave
