#include "models/common/time.hpp"

#include "tests/support/catch.hpp"

using namespace camsim;

TEST_CASE("a clock is exact after days") {
  const Clock clock({157'500'000, 11});
  CHECK(clock.time_of(157'500'000LL * 100'000) == 1'100'000s);
}

TEST_CASE("ticks, times and the stepper agree") {
  holds("at any tick of any clock", [] {
    const Clock clock({*rc::gen::inRange(1'000'000, 700'000'000), *rc::gen::inRange(1, 300)},
                      Time(*rc::gen::inRange(0, 1000)), *rc::gen::inRange(0, 1000));
    const Tick first = *rc::gen::inRange<Tick>(0, 10'000'000'000);
    Clock::Stepper stepper(clock, first);
    for (Tick tick = first; tick < first + 100; ++tick, stepper.step()) {
      RC_ASSERT(stepper.time() == clock.time_of(tick));
      RC_ASSERT(clock.tick_at(clock.time_of(tick)) == tick);
      RC_ASSERT(clock.tick_at(clock.time_of(tick) - Time(1)) == tick - 1);
    }
  });
}
