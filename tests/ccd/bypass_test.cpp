// Which edges go past the kernel. test_bypass.py shows that it makes no difference.
#include "sim/simulation/simulation.hpp"
#include "tests/support/catch.hpp"

using namespace camsim;

TEST_CASE("pixel clocks go past the kernel, unless something watches the pins") {
  EnteredSimulation simulation({.board = "ccd", .print_reports = false});
  PinMonitor& pins = simulation.board().pins();
  const PinMask reset = mask_of(simulation.board().pin("RG").bit);
  const PinMask row = mask_of(simulation.board().pin("XV1").bit);
  CHECK_FALSE(simulation.drive_ahead(0s, reset, reset));

  REQUIRE(simulation.drive_ahead(1us, reset, reset));
  CHECK(now() == 0s);
  CHECK((simulation.levels_ahead() & reset) != 0);
  CHECK_FALSE(simulation.drive_ahead(2us, row, row));
  simulation.rejoin();
  CHECK(now() == 1us);
  CHECK((pins.levels() & (reset | row)) == reset);

  struct Watcher : SampleSink {
    void take(std::span<const Sample> /*samples*/) override {}
  } watcher;
  pins.watch(watcher, reset);
  CHECK_FALSE(simulation.drive_ahead(3us, reset, 0));
  pins.forget(watcher);
}
