#include "models/cxd4103/modes.hpp"

#include "models/imaging/colour_timing.hpp"

namespace camsim::cxd4103 {

DriveTiming drive_timing(const Mode& mode, Constants& constants) {
  return imaging::fit_colour_timing(std::string(mode.name), *mode.television, mode.pixel_clock,
                                    mode.line_clocks, mode.ccd, constants);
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
