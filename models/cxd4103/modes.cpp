#include "models/cxd4103/modes.hpp"

#include "models/imaging/colour_camera.hpp"

namespace camsim::cxd4103 {

DriveTiming drive_timing(const Mode& mode, Constants& constants) {
  const imaging::CcdGeometry& ccd = mode.ccd;
  return fit_drive_timing(
      std::string(mode.name), *mode.television, mode.pixel_clock, mode.line_clocks,
      {ccd.black_right, ccd.dummy_bits, ccd.dummy_bits + ccd.columns(), ccd.rows(), ccd.black_top},
      imaging::ColourCamera::line_delay, constants);
}

void apply_mode_defaults(const Mode& mode, Parameters& parameters) {
  parameters.set("SYSDLY", mode.system_delay);
  parameters.set("SAVSTAL", "SAVSTAM", mode.sav_start);
  if (!mode.is_pal()) return;
  parameters.set("SETUP", 0);
  parameters.set("FLD1VSTA", 0x18);
  parameters.set("FLD2FSTA", 2);
  parameters.set("FLD2VSTA", 0x18);
}

}  // namespace camsim::cxd4103
