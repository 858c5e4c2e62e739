// A fit's findings for people, for programs, and as a profile.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "sim/base/files.hpp"
#include "sim/fit/findings.hpp"

namespace camsim::fit {

std::vector<std::string> report_lines(const Findings& findings);
nlohmann::ordered_json to_json(const Findings& findings);

/// The text of a profile that sets the changed numbers, and keeps the other entries of the profile
/// `start`, whose path may be empty. All else that was found is in comments.
std::string profile_text(const Findings& findings, const Path& start);

}  // namespace camsim::fit
