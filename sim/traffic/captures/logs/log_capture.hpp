// A text of traffic that something else has decoded, as a capture.
#pragma once

#include "sim/traffic/captures/logs/log_text.hpp"
#include "sim/traffic/captures/logs/transcript.hpp"

namespace camsim::traffic {

/// The format of the first line that is of any. It is null if the text is no such log.
LogMaker log_maker_for(const LogText& text);

std::unique_ptr<Capture> open_log_capture(std::unique_ptr<LogText> text, LogMaker maker,
                                          const LogContext& context);

}  // namespace camsim::traffic
