// What disturbs an auto-load, at moments all through it.
#include <random>

#include "tests/support/bench.hpp"

using namespace camsim;

namespace {

class LoadingBench : public test::Bench {
 public:
  /// Nine clocks a byte at 100 kHz: 4 bytes for VER, and 115 for the registers.
  static constexpr int load_microseconds = 119 * 90;

  LoadingBench() : Bench("mb86s02", "eeprom_fitted=1 XSLV=1") {
    Bytes image(256, 0x15);
    image[0] = static_cast<Byte>(get("VER"));
    board().eeprom()->load(image);
  }

  void load_for(int microseconds) {
    set("XRESET=0");
    wait("10 us");
    set("XRESET=1");
    run_until(now() + 1us * microseconds + 100ns);
  }

  bool has_loaded() {
    finish_power_on();
    const bool loaded = get("IDR.LOADED") == 1;
    CHECK(get("T_HWID") == (loaded ? 0x15 : 176));
    return loaded;
  }
};

}  // namespace

TEST_CASE("mb86s02 auto-load: XRESET ends it on the bus, and the bus works afterwards") {
  LoadingBench bench;
  std::mt19937 random(1);
  int stranded = 0;
  for (int n = 0; n < 60; ++n) {
    const auto moment = static_cast<int>(random() % LoadingBench::load_microseconds);
    INFO(moment << " us");
    bench.load_for(moment);
    bench.set("XRESET=0");
    {
      test::Capture bus(bench, "SCL");
      bench.wait("12 ms");
      CHECK(bench.get("SCL") == 1);
      CHECK(bus.falls("SCL").empty());
    }
    stranded += bench.get("SDA") == 0 ? 1 : 0;
    if (n % 2 == 0) CHECK(bench.i2c(0x50, "07", 1) == "15");
    bench.set("XRESET=1");
    CHECK(bench.has_loaded());
  }
  CHECK(stranded > 10);
}

TEST_CASE("mb86s02 auto-load: a foreign start or stop makes it fall back to the defaults") {
  LoadingBench bench;
  std::mt19937 random(2);
  const auto await = [&](int scl, int sda) {
    REQUIRE(bench.run_until([&] { return bench.get("SCL") == scl && bench.get("SDA") == sda; },
                            now() + 1ms));
    bench.wait("500 ns");
  };
  for (int n = 0; n < 60; ++n) {
    const auto moment = static_cast<int>(random() % (n < 30 ? 450 : 10'000));
    INFO(moment << " us");
    bench.load_for(moment);
    // SDA falls under a high clock for a start, and only rises under it for a stop.
    const bool start = n % 2 == 0;
    do {
      await(start ? 1 : 0, 1);
    } while (bench.get("SCL") != (start ? 1 : 0) || bench.get("SDA") != 1);
    bench.set("SDA=0");
    if (start) {
      bench.wait("200 ns");
    } else {
      await(1, 0);
    }
    bench.set("SDA=1");
    if (bench.get("SDA") == 0) continue;  // A 0 of the load itself has hidden the stop.
    CHECK(!bench.has_loaded());
    CHECK(bench.i2c(0x61, "07", 1) == "B0");
  }
  CHECK_THAT(bench.log(), Mentions("another device's start or stop"));
}

TEST_CASE("mb86s02 auto-load: a host that waits for its last stop does no harm") {
  LoadingBench bench;
  bench.set("i2c_hertz=400000");
  bench.load_for(5000);
  CHECK(bench.i2c(0x61, "07", 1) == "15");
  CHECK(bench.has_loaded());
}

TEST_CASE("mb86s02 auto-load: XMM is low for as long as it lasts, and then is AVF") {
  test::Bench bench("mb86s02", "XSLV=1");
  test::Capture pins(bench, "XMM SCL");
  bench.finish_power_on();
  const Time end = now();
  const Raster raster = bench.board().raster();
  bench.wait("400 lines");
  CHECK(end - pins.rises("SCL").back() < 10us);
  CHECK(pins.rises("XMM") == std::vector{end, end + raster.lines(310)});
  REQUIRE(pins.falls("XMM").size() == 1);
  CHECK(to_seconds(pins.falls("XMM")[0] - end) == Approx(to_seconds(raster.lines(298))));
}
