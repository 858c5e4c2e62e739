// A CCD's drive pulses, read from a waveform file.
#pragma once

#include <memory>

#include "sim/boards/drive/outside_drive.hpp"
#include "sim/wave/judge/request.hpp"

namespace camsim {

/// Returns those of `pins` that the file has, or null if it has none of XV1-XV4. Fails if it has
/// those, but not HD and VD.
std::unique_ptr<OutsideDrive> open_waveform_drive(const Path& path, const wave::Request& request,
                                                  std::span<const PinSpec> pins);

}  // namespace camsim
