// A captured frame as a waveform file, for the user or for the rules of `check`.
#pragma once

#include <string>

#include "sim/lab/frame/frame_capture.hpp"
#include "sim/wave/rules/check.hpp"
#include "sim/wave/writers/writer.hpp"

namespace camsim::lab {

/// The text of a "vcd" or "svg" file.
std::string view_file(Simulation& simulation, const FrameCapture& frame,
                      std::vector<wave::Layout::Pin> pins, Span span, std::string_view format);

/// These two are for a capture whose pins drive its CCD, with their pixel clocks.
/// A .pulses file for --stimulus: the frame, over and over for long enough to give a picture.
std::string stimulus_file(const FrameCapture& frame);
wave::CheckResult check_drive(const FrameCapture& frame);

}  // namespace camsim::lab
