#include "models/imaging/ccd_type.hpp"

namespace camsim::imaging {

CcdPhysics::CcdPhysics(Constants& constants, int usual_smear_ppm) {
  const auto assumed = [&](const char* name, int value, int minimum, int maximum,
                           const char* meaning) {
    return constants.take(
        {std::string("ccd.") + name, value, minimum, maximum, Origin::assumed, meaning});
  };
  sensitivity =
      assumed("sensitivity", 70'000, 1, 10'000'000, "electrons for a lux second on a clear pixel");
  full_well = assumed("full_well", 16'000, 100, 16'000, "electrons that a photodiode holds");
  read_noise = assumed("read_noise", 10, 0, 1000, "electrons");
  dark_current =
      assumed("dark_current", 200, 0, 1'000'000, "electrons a second in a photodiode at 25 C");
  smear_ppm = assumed("smear_ppm", usual_smear_ppm, 0, 100'000,
                      "light that leaks into the vertical register");
  blooming_margin =
      assumed("blooming_margin", 8, 1, 1000, "full wells that the overflow drain copes with");
  blemishes = assumed("blemishes", 6, 0, 1000, "photodiodes with far more dark current");
}

}  // namespace camsim::imaging
