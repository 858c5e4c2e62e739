// The keys that the steps `waveform`, `measure` and `check` share.
#pragma once

#include "sim/scenario/step.hpp"

namespace camsim::scenario {

/// Runs the steps under `during`, and then lets the rest of `for` pass.
Step parse_stretch(const Node& node, Context& context);

/// The patterns of pins under `key`: a list, or one text with commas.
std::vector<std::string> patterns_at(const Node& node, std::string_view key);

/// Whether a step that needs these pins judges the stimulus, as that is what drives the CCD. The
/// key `pins_of` can choose the chip's own instead.
bool judges_stimulus(const Node& node, const Context& context, PinMask pins);

Duration exactly(Time time);

}  // namespace camsim::scenario
