#include "models/ccb_ex37/firmware/firmware.hpp"

#include <algorithm>

namespace camsim::ccb_ex37 {

Firmware::Firmware(const Figures& figures, Registers& registers, Lens& lens, EepromCells& cells)
    : figures_(figures),
      registers_(registers),
      lens_(lens),
      commands_(figures, registers, lens, cells),
      dialogue_(figures, commands_) {
  registers.reset();
  registers.make_consistent();
}

Bytes Firmware::answer(Time now, const std::vector<Packet>& requests, bool heard,
                       const Announcer& tell) {
  return dialogue_.run_field(now, requests, at_rest(), heard, tell);
}

Time Firmware::control(Time now, const DriveTiming& timing, const imaging::FieldStatistics* field) {
  registers_.make_consistent();
  const Context context{now, figures_, registers_, lens_, field};
  exposure_.run(context, timing);
  white_balance_.run(context);
  autofocus_.run(context);
  limit_one_shots(now);
  lens_.move(timing.raster().fields(1));
  return exposure_.apply(context, timing);
}

bool Firmware::in_one_shot() const {
  return std::ranges::any_of(
      functions, [this](const FunctionSpec& spec) { return registers_.one_shot(spec.id); });
}

bool Firmware::at_rest() const {
  return !in_one_shot() && std::ranges::all_of(Lens::motors, [this](Function id) {
    return registers_.automatic(id) || lens_.has_arrived(id);
  });
}

/// In the dark or under flicker a one-shot might never end, and DONE is due within T2.
void Firmware::limit_one_shots(Time now) {
  if (!in_one_shot()) return one_shot_start_.reset();
  if (!one_shot_start_) one_shot_start_ = now;
  if (now - *one_shot_start_ < figures_.longest_one_shot) return;
  autofocus_.give_up(registers_);
  for (const FunctionSpec& spec : functions) registers_.end_one_shot(spec.id);
}

}  // namespace camsim::ccb_ex37
