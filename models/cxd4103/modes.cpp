#include "models/cxd4103/modes.hpp"

namespace camsim::cxd4103 {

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
