#include "models/imaging/sensor/fast_ccd.hpp"

#include <algorithm>
#include <utility>

namespace camsim::imaging {

using namespace drive;

// One stage more than the chip has stays empty, and stands for all that follows the last line.
FastCcd::FastCcd(const CcdType& type, World& world)
    : photodiodes_(type, world),
      packets_(type.geometry.columns(), type.geometry.stages() + 2),
      biased_line_(type.geometry.columns(), -electron_bias),
      line_(type.geometry.columns()) {}

bool FastCcd::follow(Time at, PinMask levels, PinMask changed, bool wanted) {
  const PinMask fell = changed & ~levels;
  if (is_high(changed, XSUB)) photodiodes_.follow_xsub(at, is_high(fell, XSUB));
  for (const int gate : {0, 1}) {
    if (is_high(fell, XSG1 + gate)) gate_opened_[gate] = at;
  }
  // Which gate rises after the readout decides which rows meet.
  if ((fell & mask_of(XV2, XV4)) != 0 && std::ranges::min(gate_opened_) != never)
    read_out(is_high(fell, XV4));
  if (!is_high(changed & levels, XV4)) return false;
  transfer(at, wanted);
  return true;
}

void FastCcd::fill_register() {
  if (std::exchange(in_packets_, true)) return;
  std::ranges::fill(packets_.values, 0);
  for (const int gate : {0, 1}) {
    if (deliveries_[gate] != nullptr)
      deliveries_[gate]->add_to(packets_, gate == 0 ? first_gate_ahead_ : 0);
  }
}

void FastCcd::read_out(bool mixes_across_stages) {
  // What is still in the register moves to where it now is.
  const bool has_rest = next_stage_ < packets_.height;
  if (has_rest) {
    fill_register();
    std::vector<std::uint16_t>& values = packets_.values;
    std::fill(std::shift_left(values.begin(), values.end(), next_stage_ * packets_.width),
              values.end(), 0);
  }
  in_packets_ = has_rest;
  next_stage_ = 0;
  first_gate_ahead_ = mixes_across_stages ? 1 : 0;

  int fullest = 0;
  for (const int gate : {0, 1}) {
    const Time opened = std::exchange(gate_opened_[gate], never);
    deliveries_[gate] = opened != never ? &photodiodes_.empty_rows(gate, opened) : nullptr;
    if (opened == never) continue;
    fullest += deliveries_[gate]->fullest;
    if (has_rest) deliveries_[gate]->add_to(packets_, gate == 0 ? first_gate_ahead_ : 0);
  }
  if (!has_rest && fullest <= photodiodes_.type().physics.packet_capacity()) return;
  fill_register();
  photodiodes_.bloom(packets_);
}

void FastCcd::transfer(Time at, bool wanted) {
  const int stage = next_stage_;
  next_stage_ = std::min(stage + 1, packets_.height);
  if (!wanted) return photodiodes_.update_smear(at);

  std::array<const std::uint16_t*, 2> parts{photodiodes_.no_packets(), photodiodes_.no_packets()};
  if (in_packets_ && stage < packets_.height) parts[0] = packets_[stage];
  for (const int gate : {0, 1}) {
    const int own = stage - (gate == 0 ? first_gate_ahead_ : 0);
    if (!in_packets_ && deliveries_[gate] != nullptr && own >= 0 &&
        own < std::ssize(deliveries_[gate]->stages))
      parts[gate] = deliveries_[gate]->stages[own];
  }
  photodiodes_.leave_register(at, parts[0], parts[1], biased_line_.data());
  if (line_in_use_) update_line();
}

void FastCcd::update_line() const {
  remove_bias(biased_line_.data(), static_cast<int>(line_.size()), line_.data());
}

std::span<const int> FastCcd::line() const {
  if (!std::exchange(line_in_use_, true)) update_line();
  return line_;
}

}  // namespace camsim::imaging
