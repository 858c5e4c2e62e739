#include "models/cxd4103/corrections.hpp"

namespace camsim::cxd4103 {

Choices Choices::from(Constants& constants) {
  Choices c;
  const auto number = [&](int& value, const Correction& correction, int least, int most,
                          const char* meaning) {
    value = constants.switched(correction, value, least, most, meaning);
  };
  number(c.chart_mean, correction::ae_chart_mean, 10, 1000,
         "mean of the test chart that AEUSR is for, in 1/1000 of its white");
  number(c.y_gain_decibels, correction::ae_y_gain, 0, 13,
         "decibels of light that Y gain makes up after AGC");
  number(c.hue_unit, correction::hue_unit, 32, 4096,
         "steps of RYHUE or BYHUE that add a whole R-G or B-G");
  c.set_up_follows_mode = !constants.undoes(correction::set_up_follows_mode);
  c.black_follows_set_up = !constants.undoes(correction::black_follows_set_up);
  c.aligns_sav = !constants.undoes(correction::aligns_sav);
  c.drives_ports_in_reset = !constants.undoes(correction::drives_ports_in_reset);
  c.has_h_pll = !constants.undoes(correction::has_h_pll);
  c.hold_unscales = !constants.undoes(correction::hold_unscales);
  return c;
}

}  // namespace camsim::cxd4103
