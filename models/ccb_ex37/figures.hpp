// The numbers that are not registers.
#pragma once

#include <array>

#include "models/ccb_ex37/corrections.hpp"
#include "models/common/bytes.hpp"
#include "models/common/time.hpp"
#include "models/imaging/processing/cast.hpp"
#include "models/imaging/processing/luma_path.hpp"
#include "models/imaging/processing/metering.hpp"

namespace camsim::ccb_ex37 {

struct Figures : OldBehaviour {
  explicit Figures(Constants& constants);

  int baud;
  Time write_interval;  ///< T3.
  Time pend_interval;   ///< A little under T2.
  Time packet_gap;
  Time longest_one_shot;
  int boot_fields;
  Byte model_id, version;
  int id_length, preset_channels;

  int zoom_speed, focus_speed, iris_speed;  ///< Steps a second.
  double zoom_ratio, wide_millimetres;
  double base_gain;
  double ae_level;
  Time af_interval;
  imaging::Cast warm_light, reference_light, cool_light;

  int done_fields;
  double ae_speed, awb_speed;  ///< The share of the error that a field removes.
  int subject_weight;
  std::array<imaging::CentreWindow, 7> backlight_patterns;

  double af_tolerance;     ///< The factor by which contrast may change before a new search.
  int af_patience_fields;  ///< For how long the contrast must be off before a new search.
  int highlight_level;
  imaging::Aperture aperture;  ///< Its gain is SHARPNESS.
};

}  // namespace camsim::ccb_ex37
