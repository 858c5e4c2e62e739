#include "models/cxd4103/choices.hpp"

namespace camsim::cxd4103 {

Choices Choices::from(Constants& constants) {
  Choices c;
  const auto number = [&](int& value, const char* name, int least, int most, const char* meaning) {
    value = constants.assume(name, value, least, most, meaning);
  };
  const auto flag = [&](bool& value, const char* name, const char* meaning) {
    value = constants.assume(name, value ? 1 : 0, 0, 1, meaning) != 0;
  };
  number(c.chart_mean, "ae.chart_mean", 10, 1000,
         "mean of the test chart that AEUSR is for, in 1/1000 of its white");
  number(c.y_gain_decibels, "ae.y_gain", 0, 13, "decibels of light that Y gain makes up after AGC");
  number(c.hue_unit, "hue_unit", 32, 4096, "steps of RYHUE or BYHUE that add a whole R-G or B-G");
  flag(c.set_up_follows_mode, "set_up_follows_mode",
       "1: SETUP follows MODESEL with a valid EEPROM too");
  flag(c.black_follows_set_up, "black_follows_set_up",
       "1: digital video and masks take SETUP's level for black; 0: the standard's");
  flag(c.aligns_sav, "aligns_sav",
       "1: SAV lags by a clock where that gives a line whole groups of four bytes");
  flag(c.drives_ports_in_reset, "drives_ports_in_reset",
       "1: P0 to P7 are outputs while XRST is low");
  flag(c.has_h_pll, "has_h_pll", "1: the H-PLL works in MODESEL 2, 5, 8 and Bh");
  flag(c.hold_unscales, "hold_unscales",
       "1: CPUHOLD and VHAPGCTL take the firmware's factors out of the gains that they free");
  return c;
}

}  // namespace camsim::cxd4103
