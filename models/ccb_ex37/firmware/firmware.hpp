// All that the camera's processor does, once a field, from one power-on to the next.
#pragma once

#include <optional>

#include "models/ccb_ex37/dialogue.hpp"
#include "models/ccb_ex37/firmware/autofocus.hpp"
#include "models/ccb_ex37/firmware/exposure.hpp"
#include "models/ccb_ex37/firmware/white_balance.hpp"

namespace camsim::ccb_ex37 {

class Firmware {
 public:
  Firmware(const Figures& figures, Registers& registers, Lens& lens, EepromCells& cells);

  /// Returns the bytes for the host. See Dialogue::run_field.
  Bytes answer(Time now, const std::vector<Packet>& requests, bool heard,
               const Announcer& tell = announce);
  /// Runs the loops and the motors. Returns the time for the shutter, or `never` to leave it open.
  Time control(Time now, const DriveTiming& timing, const imaging::FieldStatistics* field);

  const Dialogue& dialogue() const { return dialogue_; }
  double gain() const { return exposure_.gain(); }

 private:
  bool in_one_shot() const;
  bool at_rest() const;
  void limit_one_shots(Time now);

  const Figures& figures_;
  Registers& registers_;
  Lens& lens_;
  Commands commands_;
  Dialogue dialogue_;
  ExposureControl exposure_;
  WhiteBalanceControl white_balance_;
  Autofocus autofocus_;
  std::optional<Time> one_shot_start_;
};

}  // namespace camsim::ccb_ex37
