#include "sim/boards/parts/square_wave.hpp"

#include <cmath>
#include <utility>

namespace camsim {

SquareWave::SquareWave(const sc_module_name& name, int parts) : Module(name), parts_(parts) {
  at_start_and_on("step", {due_}, [this] { step(); });
}

void SquareWave::drive(Wire& wire, std::function<double()> hertz) {
  wire_ = &wire;
  hertz_ = std::move(hertz);
}

void SquareWave::step() {
  constexpr std::int64_t micro = 1'000'000;
  const std::int64_t microhertz = std::llround(hertz_() * micro);
  if (std::exchange(driving_, microhertz != 0) && !driving_) wire_->write(true);
  if (!driving_) return;
  const Clock clock({microhertz * parts_, micro});
  const Tick part = clock.tick_at(now());
  const Tick left_high = parts_ - 1 - part % parts_;
  wire_->write(left_high > 0);
  due_.notify(to_kernel(clock.time_of(part + std::max<Tick>(left_high, 1)) - now()));
}

}  // namespace camsim
