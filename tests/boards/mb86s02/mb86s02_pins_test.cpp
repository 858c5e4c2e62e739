#include <algorithm>
#include <array>
#include <random>

#include "tests/boards/mb86s02/mb86s02_rig.hpp"
#include "tests/support/bench.hpp"

using namespace camsim;
using test::SensorRig;

namespace {

/// `count` pulses, `period` pixels apart.
std::vector<SensorRig::High> pulse_train(double rise, double length, int count, int period = 500) {
  std::vector<SensorRig::High> train;
  train.reserve(count);
  for (int n = 0; n < count; ++n) train.push_back({rise + n * period, rise + n * period + length});
  return train;
}

}  // namespace

TEST_CASE("mb86s02 pins: the default frame, to the clock") {
  using namespace mb86s02;
  // The window starts at column 14 of line 8, and leaves two lines and two pixels later.
  constexpr int avh_rise = 16;
  constexpr int hd_rise = avh_rise + 352 + 50;
  SensorRig rig;
  CHECK(rig.highs(AVH) == pulse_train(10 * 500 + avh_rise, 352, 288));
  CHECK(rig.highs(HD) == pulse_train(hd_rise, 500 - 352 - 50 - 46, 300));
  CHECK(rig.highs(AVF) == pulse_train(10 * 500, 288 * 500, 1));
  rig.set("POL.VD=1");
  CHECK(rig.highs(VD) == pulse_train(9 * 500 + hd_rise, 289 * 500, 1));
}

TEST_CASE("mb86s02 pins: QCIF sends half a line on every other line") {
  SensorRig rig("MD1.QCIF=1");
  CHECK(rig.highs(mb86s02::AVH) == pulse_train(11 * 500 + 16, 176, 144, 1000));
  CHECK(rig.highs(mb86s02::HD) == SensorRig().highs(mb86s02::HD));
}

TEST_CASE("mb86s02 pins: HD's end and VD's edges follow AVH when it moves") {
  using namespace mb86s02;
  const std::string moved = "AV_HS=11 AV_HE=21 VSYHADJ.ALIGN=";
  const auto in_line = [](double pixel) { return static_cast<int>(pixel) % 500; };
  const SensorRig::High avh = SensorRig(moved + "0").highs(AVH).at(0);
  CHECK(in_line(SensorRig(moved + "0").highs(HD).at(0).fall + 46) == in_line(avh.rise));
  const SensorRig::High edges[] = {
      {avh.fall, avh.rise}, {avh.rise, avh.fall}, {avh.fall, avh.fall}};
  for (const int code : {1, 2, 3}) {
    // Inverted, VD is high from its end to its start.
    const auto gap = SensorRig(moved + std::to_string(code) + " POL.VD=1").highs(VD).at(0);
    CHECK(in_line(gap.fall) == in_line(edges[code - 1].rise));
    CHECK(in_line(gap.rise) == in_line(edges[code - 1].fall));
  }
}

TEST_CASE("mb86s02 pins: PCLK is OSCIN over 2 or 4, and all else moves as it falls") {
  for (const int divider : {2, 4}) {
    SensorRig rig(divider == 2 ? "OSCIN=10000000" : "OSCIN=10000000 IDR.DIVIDER=1");
    const std::vector<Sample> samples = rig.trace(mask_of_range(mb86s02::PCLK, mb86s02::D7));
    REQUIRE(samples.size() == 2 * 1000 * 300);
    int faults = 0;
    for (int n = 0; n < 2 * 1000 * 300; n += 2) {
      const bool right = samples[n].at == n * divider * 50ns &&
                         samples[n + 1].at == (n + 1) * divider * 50ns &&
                         samples[n + 1].levels - samples[n].levels == mask_of(mb86s02::PCLK);
      faults += right ? 0 : 1;
    }
    CHECK(faults == 0);
  }
}

TEST_CASE("mb86s02 pins: power save keeps PCLK, HD and VD, and leaves out the picture") {
  using namespace mb86s02;
  const PinMask timing = mask_of(PCLK, HD, VD);
  const bool same = SensorRig("PWRSV.ON=1").run().trace(timing) == SensorRig().run().trace(timing);
  CHECK(same);
  SensorRig rig("PWRSV.ON=1 MD1.NO_HEADERS=1");
  const auto blank = [](const Sample& s) {
    return s.levels >> D0 == 0x80 || s.levels >> D0 == 0x10;
  };
  for (const bool sent : {true, false, false, true})
    CHECK(std::ranges::all_of(rig.trace(data_pins), blank) == !sent);
  CHECK(rig.highs(AVH).empty());
}

TEST_CASE("mb86s02 pins: disabled outputs stand still") {
  const PinMask all = mask_of_range(mb86s02::PCLK, mb86s02::D7);
  CHECK(std::ranges::all_of(SensorRig("POL.DISABLE=1").trace(all),
                            [=](const Sample& sample) { return sample.levels == all; }));
}

TEST_CASE("mb86s02 pins: VRESET starts a frame, and PDWN stops all") {
  test::Bench bench("mb86s02");
  const Raster raster = bench.board().raster();
  bench.wait("50 ms");
  bench.set("VRESET=1");
  const Time start = now();
  test::Capture capture(bench, "AVF HD");
  bench.wait("400 lines");
  CHECK(capture.rises("AVF") == std::vector{start + raster.lines(10), start + raster.lines(310)});

  bench.set("PDWN=1");
  const std::size_t lines = capture.rises("HD").size();
  bench.wait("2 frames");
  CHECK(capture.rises("HD").size() == lines);
  bench.set("PDWN=0");
  bench.wait("5 lines");
  CHECK(capture.rises("HD").size() == lines + 5);
}

TEST_CASE("mb86s02 pins: whatever the registers hold, a frame keeps its length") {
  for (int seed = 0; seed < 60; ++seed) {
    std::mt19937 random(seed);
    std::string settings = "scene=corner";
    for (const FieldSpec& field : mb86s02::table::fields) {
      const std::array<unsigned long, 4> values{0, 255, random() % 256, random() % 256};
      if (field.access == Access::read_write)
        settings += " " + std::string(field.name) + "=" + std::to_string(values[random() % 4]);
    }
    INFO(settings);
    SensorRig rig(settings);
    rig.run().trace(mask_of(mb86s02::AVH, mb86s02::VD, mb86s02::D7));
    const double pixel = (rig.get("IDR.DIVIDER") == 0 ? 4 : 8) / 9e6;
    CHECK(to_seconds(rig.imager().frame_end()) ==
          Approx(3 * 300 * (500 + 2 * rig.get("HTC")) * pixel));
  }
}
