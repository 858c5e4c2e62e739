#include "models/imaging/sensor/ccd_type.hpp"

namespace camsim::imaging {

CcdPhysics::CcdPhysics(Constants& constants, int usual_smear_ppm) {
  sensitivity = constants.assume("ccd.sensitivity", 70'000, 1, 10'000'000,
                                 "electrons for a lux second on a clear pixel");
  full_well =
      constants.assume("ccd.full_well", 16'000, 100, 16'000, "electrons that a photodiode holds");
  read_noise = constants.assume("ccd.read_noise", 10, 0, 1000, "electrons");
  dark_current = constants.assume("ccd.dark_current", 200, 0, 1'000'000,
                                  "electrons a second in a photodiode at 25 C");
  smear_ppm = constants.assume("ccd.smear_ppm", usual_smear_ppm, 0, 100'000,
                               "light that leaks into the vertical register");
  blooming_margin = constants.assume("ccd.blooming_margin", 8, 1, 1000,
                                     "full wells that the overflow drain copes with");
  blemishes =
      constants.assume("ccd.blemishes", 6, 0, 1000, "photodiodes with far more dark current");
}

}  // namespace camsim::imaging
