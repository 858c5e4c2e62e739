#include "models/imaging/fast_ccd.hpp"

#include <algorithm>
#include <utility>

namespace camsim::imaging {

using namespace drive;

// One stage more than the chip has stays empty, and stands for all that follows the last line.
FastCcd::FastCcd(const CcdType& type, World& world)
    : photodiodes_(type, world),
      packets_(type.geometry.columns(), type.geometry.stages() + 2),
      line_(type.geometry.columns()) {}

bool FastCcd::follow(Time at, PinMask levels, PinMask changed) {
  const PinMask fell = changed & ~levels;
  if (is_high(changed, XSUB)) photodiodes_.follow_xsub(at, is_high(fell, XSUB));
  for (const int gate : {0, 1}) {
    if (is_high(fell, XSG1 + gate)) gate_opened_[gate] = at;
  }
  // Which gate rises after the readout decides which rows meet.
  if ((fell & mask_of(XV2, XV4)) != 0 && std::ranges::min(gate_opened_) != never)
    read_out(is_high(fell, XV4));
  if (!is_high(changed & levels, XV4)) return false;
  transfer(at);
  return true;
}

void FastCcd::read_out(bool mixes_across_stages) {
  // What is still in the register moves to where it now is. The stages that have left are empty.
  std::vector<std::uint16_t>& values = packets_.values;
  if (const int gone = std::exchange(next_stage_, 0) * packets_.width; gone > 0) {
    const auto rest = std::copy(values.begin() + gone, values.end(), values.begin());
    std::fill(std::max(rest, values.begin() + gone), values.end(), 0);
  }

  for (const int gate : {0, 1}) {
    const Time opened = std::exchange(gate_opened_[gate], never);
    if (opened != never)
      photodiodes_.read_out(gate, opened, packets_, mixes_across_stages && gate == 0 ? 1 : 0);
  }
  photodiodes_.bloom(packets_);
}

void FastCcd::transfer(Time at) {
  std::uint16_t* front = packets_[next_stage_];
  photodiodes_.leave_register(at, front, line_.data());
  std::fill_n(front, packets_.width, 0);
  next_stage_ = std::min(next_stage_ + 1, packets_.height - 1);
}

}  // namespace camsim::imaging
