// An MB86S02 without its I2C side. It needs no kernel, so one test can make many.
#pragma once

#include <string>

#include "models/mb86s02/imager.hpp"
#include "tests/support/catch.hpp"

namespace camsim::test {

class SensorRig {
 public:
  /// One high stretch of a pin, in pixels from the start of the frame.
  struct High {
    double rise, fall;
    bool operator==(const High&) const = default;
  };

  /// `settings`, "lux=50 MD1.QCIF=1", hold from the first frame. Besides the built-in scenes there
  /// is `corner`: grey, with a brighter and bluer top left quarter.
  explicit SensorRig(const std::string& settings = {});

  void set(const std::string& settings);
  int get(const std::string& field) const { return registers_.get(bits_of(field)); }
  int get_signed(const std::string& field) const { return registers_.get_signed(bits_of(field)); }
  int lines() const { return get("AI_INTGL") + 256 * get("AI_INTGH.MSB"); }
  mb86s02::Imager& imager() { return imager_; }

  /// Each of these finishes the frame that is starting.
  SensorRig& run(int frames = 1);
  std::vector<Sample> trace(PinMask pins);
  /// Those that rise in the frame; one that outlasts it falls at infinity.
  std::vector<High> highs(int pin);

  /// These describe the last finished frame.
  const imaging::Picture& picture() const { return picture_; }
  imaging::Rgb rgb_at(int x, int y) const;
  double row_mean(int y) const;
  /// The deviation of the rows' means.
  double banding() const;

 private:
  Bits bits_of(const std::string& field) const;

  Constants constants_;
  mb86s02::Registers registers_{constants_};
  imaging::World world_{mb86s02::default_lighting, mb86s02::wavelengths, 1};
  imaging::VideoOutput output_;
  mb86s02::Imager imager_{registers_, world_, output_, constants_};
  imaging::Picture picture_;
  Time now_{};
};

/// Fixed exposure, which suits 1000 lux, fixed white balance, and no noise.
inline const std::string held_still = "noise=0 MD2.AGC_MODE=3 A_LINEU=20 A_INTG=0 MD2.AWB_OFF=1 ";

}  // namespace camsim::test
