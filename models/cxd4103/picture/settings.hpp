// What the parameters mean to the shared picture stages.
#pragma once

#include "models/cxd4103/firmware/context.hpp"
#include "models/imaging/colour_camera.hpp"

namespace camsim::cxd4103 {

imaging::ColourSettings colour_settings(const Parameters& parameters, const HiddenRegisters& hidden,
                                        const Mode& mode, const Choices& choices = {});

/// What digital video and the masks take for black, at the levels of an AnalogueFrame.
int black_level(const Parameters& parameters, const Television& standard, const Choices& choices);

/// What AGCCNT really gives: nothing but the least, while EVR0 is in standby.
double front_end_decibels(const Parameters& parameters);

}  // namespace camsim::cxd4103
