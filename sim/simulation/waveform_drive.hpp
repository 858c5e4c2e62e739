// A CCD's drive pulses, read from a waveform file.
#pragma once

#include <memory>

#include "sim/boards/drive/outside_drive.hpp"
#include "sim/wave/judge/request.hpp"
#include "sim/wave/writers/writer.hpp"

namespace camsim {

/// The file's signals of these names, as those bits of samples. x and z read as high.
std::unique_ptr<OutsideDrive> play_waveform(const Path& path, const wave::Request& request,
                                            const std::vector<wave::Layout::Pin>& pins);

/// Returns those of `pins` that the file has, or null if it has none of XV1-XV4. Fails if it has
/// those, but not HD and VD.
std::unique_ptr<OutsideDrive> open_waveform_drive(const Path& path, const wave::Request& request,
                                                  std::span<const PinSpec> pins);

}  // namespace camsim
