// The signal on a video cable: the frame's lines between sync pulses, with an NTSC or PAL carrier.
#pragma once

#include "models/imaging/output/analogue_frame.hpp"

namespace camsim::imaging {

/// One for each clock, or two where the clock is too slow to carry the colour subcarrier.
int composite_samples_per_clock(const DriveTiming& timing);

/// Fills `picture.composite`, from the start of line 1. With `separate`, that has no chroma, which
/// goes to `picture.chroma` instead.
void encode_composite(const AnalogueFrame& frame, bool separate, Picture& picture);

}  // namespace camsim::imaging
