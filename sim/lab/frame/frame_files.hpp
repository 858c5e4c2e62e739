// A captured frame as a waveform file, for the user or for the rules of `check`.
#pragma once

#include <string>

#include "sim/lab/frame/frame_capture.hpp"
#include "sim/wave/check/result.hpp"
#include "sim/wave/writers/writer.hpp"

namespace camsim::lab {

/// Returns the first board whose pulses the timing editor can move.
const BoardType& timing_editor_board();

/// Returns `span` of the frame as the text of a "vcd" or "svg" file.
std::string view_file(Simulation& simulation, const FrameCapture& frame,
                      std::vector<wave::Layout::Pin> pins, Span span, std::string_view format);

/// Returns a .pulses file for --stimulus: the frame, over and over for long enough to give a
/// picture. Fails unless the captured pins drive the CCD, and include their pixel clocks.
std::string stimulus_file(const FrameCapture& frame);

/// Holds the frame's pulses to the text of a rule file, or if that is empty to our rules for a CCD.
/// Fails as `stimulus_file` does, and for a mistake in the rules.
wave::CheckResult check_drive(const FrameCapture& frame, const std::string& own_rules);

}  // namespace camsim::lab
