// The signal on a video cable: the frame's lines between sync pulses, with an NTSC or PAL carrier.
#pragma once

#include "models/imaging/output/analogue_frame.hpp"

namespace camsim::imaging {

/// The samples for each pixel clock: one, or two where the clock is too slow to carry the colour
/// subcarrier.
int composite_samples_per_clock(const DriveTiming& timing);

/// Fills `picture.composite` with the whole frame, from the start of line 1. With `separate` it
/// gets only luminance and sync, and the colour goes to `picture.chroma`.
void encode_composite(const AnalogueFrame& frame, bool separate, Picture& picture);

}  // namespace camsim::imaging
