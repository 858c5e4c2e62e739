// The constants that a profile may correct, and that an older recording sets to what they were.
#pragma once

#include "models/common/constants.hpp"

namespace camsim::cxd4103 {

struct Choices {
  int chart_mean = 240;  ///< In 1/1000 of the chart's white.
  int y_gain_decibels = 6;
  int hue_unit = 512;
  bool set_up_follows_mode = true;
  bool black_follows_set_up = true;
  bool aligns_sav = true;
  bool drives_ports_in_reset = true;
  bool has_h_pll = true;
  bool hold_unscales = true;

  static Choices from(Constants& constants);
};

}  // namespace camsim::cxd4103
