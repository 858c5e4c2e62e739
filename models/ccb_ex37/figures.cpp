#include "models/ccb_ex37/figures.hpp"

#include "models/imaging/processing/assumed_aperture.hpp"

namespace camsim::ccb_ex37 {

Figures::Figures(Constants& constants) : OldBehaviour(constants) {
  const auto documented = [&](const char* name, int value, const char* meaning) {
    return constants.take({name, value, value, value, Origin::documented, meaning});
  };
  const auto light = [&](const std::string& name, int red, int blue) {
    const int red_gain =
        constants.assume(name + "_red", red, 1, 255, "red gain for that light, in 1/64");
    const int blue_gain =
        constants.assume(name + "_blue", blue, 1, 255, "blue gain for that light, in 1/64");
    return imaging::Cast::of_ratios(64.0 / red_gain, 64.0 / blue_gain);
  };
  baud = documented("serial.baud", 19200, "bits a second");
  write_interval = 1ms * documented("serial.t3", 10'200, "ms between writes with no handshake");
  pend_interval = 1ms * constants.assume("serial.pend_interval", 9500, 1000, 9900,
                                         "ms without DONE after which PEND extends T2");
  packet_gap =
      1ms * constants.assume("serial.gap", 50, 2, 150, "ms of silence that end a broken packet");
  longest_one_shot = 1ms * constants.assume("one_shot_limit", 8000, 100, 9000,
                                            "ms after which a one-shot gives up");
  boot_fields = constants.assume("boot_fields", 20, 1, 45, "fields from power-on until it listens");
  model_id = constants.assume("model_id", 0x37, 0, 255, "first byte of VER");
  version = constants.assume("version", 0x10, 0, 255, "second byte of VER");
  id_length =
      constants.take({"id_length", 8, 8, 8, Origin::derived, "characters of the camera's ID"});
  preset_channels = constants.assume("preset_channels", 6, 1, 9, "of each kind, besides channel 0");

  zoom_speed = constants.assume("lens.zoom_speed", 512, 128, 100'000, "steps a second");
  focus_speed = constants.assume("lens.focus_speed", 8000, 4000, 100'000, "steps a second");
  iris_speed = constants.assume("lens.iris_speed", 512, 128, 100'000, "steps a second");
  zoom_ratio =
      constants.assume("lens.zoom_ratio", 12, 1, 40, "longest focal length over the shortest");
  wide_millimetres =
      constants.assume("lens.wide", 5400, 1000, 50'000, "shortest focal length in um") / 1e3;
  base_gain =
      constants.assume("base_gain", 160, 50, 600, "percent from CCD to ADC at 0 dB") / 100.0;
  ae_level =
      constants.assume("ae_level", 24, 5, 100, "percent of the standard level, before gamma") /
      100.0;
  af_interval =
      1ms * constants.assume("af_interval", 5000, 100, 600'000, "ms of rest in AF mode 1");
  warm_light = light("awb.2500k", 58, 180);
  reference_light = light("awb.3200k", 80, 138);
  cool_light = light("awb.9500k", 162, 74);

  done_fields =
      constants.assume("done_fields", 3, 1, 30, "fields from the end of a write's work to DONE");
  ae_speed =
      constants.assume("ae.speed", 30, 1, 100, "percent of its error that AE removes in a field") /
      100.0;
  awb_speed =
      constants.assume("awb.speed", 6, 1, 100, "percent of its error that ATW removes in a field") /
      100.0;
  subject_weight = constants.assume("ae.subject_weight", 64, 1, 1000,
                                    "of a backlight pattern, against 1 outside it");
  af_tolerance = constants.assume("af.tolerance", 130, 101, 1000,
                                  "percent of the contrast that starts a search") /
                 100.0;
  af_patience_fields = constants.assume("af.patience", 30, 1, 600,
                                        "fields for AE to settle, and a passer-by to pass");
  highlight_level =
      imaging::standard_level *
      constants.assume("highlight_level", 150, 100, 300,
                       "percent of the standard level above which chroma goes and AWB is blind") /
      100;
  aperture = imaging::assumed_aperture(constants);
  // Centre, spot, bottom, top, left, right, and a standing figure.
  backlight_patterns = {{{4, 4, 7, 7},
                         {6, 6, 3, 3},
                         {0, 10, 15, 5},
                         {0, 0, 15, 5},
                         {0, 0, 5, 15},
                         {10, 0, 5, 15},
                         {5, 5, 5, 10}}};
  int number = 0;
  for (imaging::CentreWindow& window : backlight_patterns) {
    const std::string prefix = "ae.pattern" + std::to_string(++number);
    const auto cells = [&](const char* side, int usual) {
      return constants.assume(prefix + side, usual, 0, imaging::detector_grid,
                              "in 1/15 of the picture");
    };
    window = {cells("_left", window.left), cells("_top", window.top), cells("_width", window.width),
              cells("_height", window.height)};
  }
}

}  // namespace camsim::ccb_ex37
