// The results of the SS-11X model that have been corrected since the first release.
#pragma once

#include "models/common/constants.hpp"

namespace camsim::cxd4103 {
namespace correction {

inline constexpr Correction aligns_sav{
    2, "aligns_sav",
    "SAV lags by a clock where that gives a BT.656 line whole groups of four bytes; before, a "
    "line could split a group.",
    0};
inline constexpr Correction black_follows_set_up{
    2, "black_follows_set_up",
    "Digital video and masks take SETUP's level for black; before, they took the standard's, so "
    "digital black moved with SETUP.",
    0};
inline constexpr Correction drives_ports_in_reset{
    2, "drives_ports_in_reset", "P0 to P7 are outputs while XRST is low; before, they were inputs.",
    0};
inline constexpr Correction has_h_pll{
    2, "has_h_pll", "The H-PLL works in MODESEL 2, 5, 8 and Bh; before, there was none.", 0};
inline constexpr Correction hold_unscales{
    2, "hold_unscales",
    "CPUHOLD and VHAPGCTL take the firmware's factors out of the gains that they free; before, "
    "they left them in.",
    0};
inline constexpr Correction set_up_follows_mode{
    2, "set_up_follows_mode",
    "SETUP follows MODESEL with a valid EEPROM too; before, such an EEPROM kept its SETUP.", 0};

inline constexpr Correction ae_chart_mean{
    2, "ae.chart_mean",
    "AEUSR sets the level of a test chart's white; before, it set the picture's mean.", 1000};
inline constexpr Correction ae_y_gain{
    2, "ae.y_gain", "Past AGC's limit, AE raises the Y gain; before, it ended at that limit.", 0};
inline constexpr Correction hue_unit{
    2, "hue_unit", "The hue parameters turn colours a quarter as far as they did before.", 128};
inline constexpr Correction wave_former_lag{
    2, "wave_former.lag",
    "The board's S0 lags behind the lamp's mains; before, the two were in phase.", 0};

inline constexpr Correction large_frames{
    3, "large_frames",
    "ATWLARGFRM enlarges all three operation frames; before, frames 2 and 3 kept their corners, so "
    "ATW could miss 2400 K."};
inline constexpr Correction detects_before_ggain{
    3, "detects_before_ggain",
    "The operation frames and ADJMODE 32h do not depend on GGAIN, and CAT19 has its lights' gains "
    "for a WBG of 40h; before, another GGAIN moved the frames."};
inline constexpr Correction free_subcarrier{
    3, "free_subcarrier",
    "In line lock the subcarrier runs free; before, it stayed tied to the line rate."};

}  // namespace correction

inline constexpr Correction corrections[] = {correction::aligns_sav,
                                             correction::black_follows_set_up,
                                             correction::drives_ports_in_reset,
                                             correction::has_h_pll,
                                             correction::hold_unscales,
                                             correction::set_up_follows_mode,
                                             correction::ae_chart_mean,
                                             correction::ae_y_gain,
                                             correction::hue_unit,
                                             correction::wave_former_lag,
                                             correction::large_frames,
                                             correction::detects_before_ggain,
                                             correction::free_subcarrier,
                                             shared_correction::brown_out_cuts_supply};

/// What the chip's corrections decide. The defaults give today's results; a profile or an older
/// recording may ask for the former ones.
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

  /// Lists the numbers and the switches in `constants`, and returns the values to use.
  static Choices from(Constants& constants);
};

}  // namespace camsim::cxd4103
