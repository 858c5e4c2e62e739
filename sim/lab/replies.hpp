// The JSON of the lab's calls. tools/lab/types.d.ts describes it for the page.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "sim/lab/frame/lanes.hpp"
#include "sim/wave/check/result.hpp"

namespace camsim::lab {

/// As `describe`, with what the page needs to build its controls and lanes.
nlohmann::json board_reply(Simulation& simulation);
nlohmann::json frame_reply(const FrameCapture& frame);
nlohmann::json overview_reply(const FrameCapture& frame);
nlohmann::json words_reply(const std::vector<Word>& words);
nlohmann::json rules_reply(const wave::CheckResult& result);

}  // namespace camsim::lab
