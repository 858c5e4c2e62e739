// Each probe against the pins or the pixels.
#include <cmath>
#include <numeric>

#include "sim/taps/video_tap.hpp"
#include "tests/support/bench.hpp"

using namespace camsim;

namespace {

/// Y is proportional to the light, and 0 for none.
const std::string linear_response =
    "noise=0 MD2.AWB_OFF=1 MD1.NO_GAMMA=1 MD2.YUV=1 MD1.NO_APERTURE=1 MD1.NO_HEADERS=1 "
    "MD1.MONOCHROME=1 L_G1G=0 L_G2G=0 C_GG=0 C_GB=0 C_GR=0 C_BG=0 C_BB=0 C_BR=0 C_RG=0 C_RB=0 "
    "C_RR=0 ";

/// What the datasheet's 29 mV/lx in 33 ms makes of the probes, for an 18 % card behind f/1.8.
double green_by_probes(test::Bench& bench) {
  const double lux = bench.get("lux") * 0.18 / (4 * 1.8 * 1.8);
  const double millivolts = 29 * lux * bench.get("exposure") / 0.033;
  return millivolts * std::pow(10, bench.get("gain") / 20) * 239 / 600;
}

/// Reads the probes while an even row of the frame that is starting is being read.
void check_row(test::Bench& bench, int row) {
  imaging::Picture seen;
  const VideoTap tap(bench, imaging::planes_form, [&](const auto& picture) { seen = picture; });
  const Raster raster = bench.board().raster();
  bench.run_until(now() + raster.lines(row) + 1us);
  const double expected = green_by_probes(bench);
  REQUIRE(bench.run_until([&] { return !seen.y.values.empty(); }, now() + 1s));
  REQUIRE(expected > 10);
  CHECK(seen.y[row - 8][101] == Approx(expected).margin(1.5).epsilon(0.02));
}

void await_next_frame(test::Bench& bench) {
  const double field = bench.get("field");
  REQUIRE(bench.run_until([&] { return bench.get("field") > field; }, now() + 1s));
}

}  // namespace

TEST_CASE("mb86s02 probes: exposure and gain give the pixels' level") {
  test::Bench bench("mb86s02", linear_response);
  for (const char* settings :
       {"lux=1000", "lux=40", "MD2.AGC_MODE=2 A_LINEU=30 lux=300", "MD2.AGC_MODE=3 A_INTG=5",
        "A_INTG=40 lux=20", "A_INTG=0 lux=600 OSCIN=20000000", "IDR.DIVIDER=1 HTC=100"}) {
    INFO(settings);
    bench.set(settings);
    bench.wait("12 frames");
    await_next_frame(bench);
    check_row(bench, 100);
  }
}

TEST_CASE("mb86s02 probes: exposure follows power-down, waking, VRESET and a new clock") {
  test::Bench bench("mb86s02", linear_response + "MD2.AGC_MODE=3 A_INTG=0 A_LINEU=50 lux=300");
  bench.wait("100 ms");
  bench.set("PDWN=1");
  CHECK(bench.get("exposure") == 0);
  bench.wait("100 ms");
  bench.set("PDWN=0");
  check_row(bench, 40);
  bench.wait("150 lines");
  bench.set("VRESET=1");
  check_row(bench, 40);
  bench.wait("150 lines");
  bench.set("OSCIN=18000000");  // This frame keeps its clock.
  CHECK(bench.get("exposure") == Approx(100 * 1000 / 4.5e6));
}

TEST_CASE("mb86s02 probes: field counts the frames that AVF shows, whole or not") {
  test::Bench bench("mb86s02", "HTC=30 OSCIN=18000000");
  test::Capture pins(bench, "AVF");
  for (const char* change : {"lux=50", "VRESET=1", "PDWN=1", "PDWN=0", "IDR.RESTART=1", "XRESET=0",
                             "XRESET=1", "IDR.DIVIDER=1"}) {
    INFO(change);
    bench.set(change);
    bench.wait("650 lines");
    CHECK(bench.get("field") + 1 == static_cast<double>(pins.rises("AVF").size()));
    CHECK(bench.get("time") == to_seconds(now()));
  }
}

TEST_CASE("mb86s02 probes: the read-only registers agree with the probes and the pixels") {
  test::Bench bench("mb86s02",
                    "scene=ramp lux=80 A_HSTT=40 A_VSTT=50 A_WID.H=10 A_WID.V=6 T_VSTT=12");
  bench.wait("20 frames");
  imaging::Picture seen;
  REQUIRE(take_frames(bench, imaging::planes_form,
                      [&](const imaging::Picture& picture) { return seen = picture, false; }));
  double sum = 0;
  for (int row = 100; row < 132; ++row)
    sum += std::accumulate(seen.y[row - 12] + 80 - 14, seen.y[row - 12] + 208 - 14, 0);
  CHECK(bench.get("A_AVRG") == Approx(sum / 32 / 128).margin(0.5));
  CHECK(bench.get("AI_AGAIN.GAIN") == bench.get("gain"));
  CHECK((bench.get("AI_INTGL") + 256 * bench.get("AI_INTGH.MSB")) * 1000 / 4.5e6 ==
        Approx(bench.get("exposure")));
}

TEST_CASE("mb86s02 probes: waking does not pass for 50 Hz light") {
  test::Bench bench("mb86s02", "lux=300 FACT.DELAY=1 FTHR.COUNT=1");
  bench.wait("3 frames");
  bench.set("PDWN=1");
  bench.set("PDWN=0");
  bench.wait("15 frames");
  CHECK(bench.get("FMD.BUSY") == 0);
  CHECK(bench.get("FMD.IS_50HZ") == 0);
}
