#include <fmt/core.h>

#include <cmath>

#include "tests/boards/mb86s02/mb86s02_rig.hpp"

using namespace camsim;
using test::SensorRig;

TEST_CASE("mb86s02 loops: A_AVRG settles in the dead band after a hundredfold change of light") {
  for (const char* setup : {"scene=grey", "scene=patches mains=50", "scene=backlit mains=60"}) {
    for (const int dim : {25, 60}) {  // Much brighter, and the window needs under A_LINEB.
      SensorRig rig(fmt::format("{} lux={}", setup, dim));
      rig.run(25);
      for (const int lux : {100 * dim, dim}) {
        INFO(setup << " at " << lux << " lux");
        rig.set(fmt::format("lux={}", lux));
        CHECK(std::abs(rig.run(2).get("A_AVRG") - 120) > 20);
        rig.run(20);
        for (int frame = 0; frame < 6; ++frame)
          CHECK(std::abs(rig.run().get("A_AVRG") - 120) <= 10);
      }
    }
  }
}

TEST_CASE("mb86s02 loops: AWB makes grey neutral") {
  for (const int kelvin : {2800, 4000, 6500, 9000}) {
    INFO(kelvin << " K");
    SensorRig rig(fmt::format("noise=0 kelvin={} MD2.AWB_OFF=1", kelvin));
    const auto cast = [&] {
      return std::hypot(rig.picture().cb[99][99] - 128, rig.picture().cr[99][99] - 128);
    };
    rig.run(25);
    CHECK(cast() > 4);
    rig.set("MD2.AWB_OFF=0");
    rig.run(45);
    CHECK(cast() < 3);
    CHECK(std::abs(rig.get_signed("W_AVGB")) <= 2);
    CHECK(std::abs(rig.get_signed("W_AVGR")) <= 2);
  }
}

TEST_CASE("mb86s02 loops: FMD reports 50 Hz under 50 Hz light, and under no other") {
  for (const int hertz : {9'000'000, 18'000'000}) {
    for (int step = 0; step < 20; ++step) {
      for (const int mains : {50, 60, 0}) {
        const std::string setup =
            fmt::format("OSCIN={} lux={} mains={} scene={}", hertz, 10 * std::pow(1.5, step), mains,
                        step % 2 == 0 ? "corner" : "moving");
        INFO(setup);
        SensorRig rig(setup);
        rig.run(18);
        CHECK(rig.get("FMD.BUSY") == 0);
        CHECK(rig.get("FMD.IS_50HZ") == (mains == 50 ? 1 : 0));
      }
    }
  }
}

TEST_CASE("mb86s02 loops: FMD says 60 Hz in the dark and at other frame rates") {
  CHECK(SensorRig("mains=50 lux=0.05").run(18).get("FMD.IS_50HZ") == 0);
  CHECK(SensorRig("mains=50 HTC=100").run(18).get("FMD.IS_50HZ") == 0);
}

TEST_CASE("mb86s02 loops: the exposure becomes whole periods of the light, which hides the bands") {
  for (const int mains : {50, 60}) {
    // Light that calls for about one and a half periods.
    const std::string light = fmt::format("noise=0 lux={} mains={}", 16 * mains, mains);
    SensorRig rig(light);
    const double periods = to_seconds(rig.run(30).imager().exposure_time()) * 2 * mains;
    CHECK(periods == Approx(std::round(periods)).margin(0.02));
    CHECK(rig.banding() < 1);
    CHECK(SensorRig(light + " FMD.OFF=1").run(30).banding() > 2);
  }
}

TEST_CASE("mb86s02 array: the signal follows the exposure, the gain and the stated sensitivity") {
  const auto signal = [](const std::string& settings) {
    return SensorRig(test::held_still + "MD1.NO_GAMMA=1 A_LINEU=75 " + settings)
        .run()
        .rgb_at(99, 99)[1];
  };
  // 18 % grey through f/1.8 for 1/30 s, at 29 mV/lx in 33 ms; 600 mV fills the codes above black.
  const double millivolts = 1000 * 0.18 / (4 * 1.8 * 1.8) * 29 * (1 / 30.0) / 0.033;
  CHECK(signal("") == Approx(millivolts / 600 * 255).margin(3));
  CHECK(signal("A_LINEU=38") == Approx(signal("A_LINEU=76") / 2).margin(2));
  CHECK(signal("A_LINEU=38 A_INTG=6") == Approx(signal("A_LINEU=76")).margin(2));
}

TEST_CASE("mb86s02 array: the shutter rolls") {
  // The light comes on as a frame starts. A row that is read n lines later has had n lines of it.
  SensorRig rig(test::held_still + "MD1.NO_GAMMA=1 MD2.YUV=1 A_LINEU=100 lux=0");
  rig.run().set("lux=1000");
  rig.run();
  for (int row = 0; row < 288; row += 16) {
    INFO("row " << row);
    const double share = std::min((row + 8) / 200.0, 1.0);
    CHECK(rig.row_mean(row) == Approx(share * rig.row_mean(280)).margin(2));
  }
  CHECK(rig.row_mean(280) > 200);
}

TEST_CASE("mb86s02 array: mirror and flip turn the picture, and keep its colours") {
  const std::string setup = test::held_still + "scene=patches ";
  const imaging::Picture plain = SensorRig(setup).run().picture();
  const imaging::Picture turned = SensorRig(setup + "MD1.MIRROR=1 MD1.FLIP=1").run().picture();
  for (const auto plane : {&imaging::Picture::y, &imaging::Picture::cb, &imaging::Picture::cr}) {
    const auto& values = (plain.*plane).values;
    CHECK(std::equal(values.rbegin(), values.rend(), (turned.*plane).values.begin()));
  }
}
