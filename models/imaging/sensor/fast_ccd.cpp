#include "models/imaging/sensor/fast_ccd.hpp"

#include <algorithm>
#include <utility>

namespace camsim::imaging {

using namespace drive;

// One stage more than the chip has stays empty, and stands for all that follows the last line.
FastCcd::FastCcd(const CcdType& type, World& world)
    : photodiodes_(type, world),
      in_packets_(type.geometry.stages() + 2),
      biased_line_(type.geometry.columns(), -electron_bias),
      line_(type.geometry.columns()) {
  // Its values are left until a stage needs them.
  packets_.width = type.geometry.columns();
  packets_.height = static_cast<int>(in_packets_.size());
}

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

/// Which stage of a gate's delivery went into this one of the register.
std::optional<int> FastCcd::delivered_stage(int gate, int stage) const {
  const int own = stage - (gate == 0 ? first_gate_ahead_ : 0);
  if (deliveries_[gate] == nullptr || own < 0 || own >= std::ssize(deliveries_[gate]->stages))
    return std::nullopt;
  return own;
}

std::uint16_t* FastCcd::packets_in(int stage) {
  if (packets_.values.empty()) packets_ = {packets_.width, packets_.height};
  std::uint16_t* packets = packets_[stage];
  if (in_packets_[stage]) return packets;
  in_packets_[stage] = true;
  std::fill_n(packets, packets_.width, 0);
  for (const int gate : {0, 1}) {
    if (const auto own = delivered_stage(gate, stage))
      merge_packets(deliveries_[gate]->stages[*own], packets_.width, packets);
  }
  return packets;
}

void FastCcd::read_out(bool mixes_across_stages) {
  // What is still in the register moves to where it now is.
  const bool has_rest = next_stage_ < packets_.height && deliveries_ != decltype(deliveries_){};
  if (has_rest) {
    for (int stage = next_stage_; stage < packets_.height; ++stage) packets_in(stage);
    std::vector<std::uint16_t>& values = packets_.values;
    std::fill(std::shift_left(values.begin(), values.end(), next_stage_ * packets_.width),
              values.end(), 0);
  }
  in_packets_.assign(packets_.height, has_rest);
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
  if (has_rest) return photodiodes_.bloom(packets_);
  if (fullest > photodiodes_.type().physics.packet_capacity()) bloom();
}

/// `Photodiodes::bloom`, on only the stages that may be too full or that their excess reaches.
void FastCcd::bloom() {
  const int capacity = photodiodes_.type().physics.packet_capacity();
  std::vector<int> fullest(packets_.height);
  for (const int gate : {0, 1}) {
    if (deliveries_[gate] == nullptr) continue;
    const std::vector<int>& own = deliveries_[gate]->fullest_in_stage;
    add_to_sums(own.data(), static_cast<int>(own.size()),
                &fullest[gate == 0 ? first_gate_ahead_ : 0]);
  }
  const std::vector<int> nothing(packets_.width);
  const auto run = [&](int first, int step, auto spill) {
    std::vector<int> carried = nothing;
    bool carries = false;
    for (int stage = first; stage >= 0 && stage < std::ssize(fullest); stage += step) {
      if (!carries && fullest[stage] <= capacity) continue;
      spill(capacity, packets_.width, packets_in(stage), carried.data());
      carries = carried != nothing;
    }
  };
  run(0, 1, spill_half);
  run(packets_.height - 1, -1, spill_all);
}

void FastCcd::transfer(Time at, bool wanted) {
  const int stage = next_stage_;
  next_stage_ = std::min(stage + 1, packets_.height);
  if (!wanted) return photodiodes_.update_smear(at);

  const bool is_packed = stage < packets_.height && in_packets_[stage];
  const auto part = [&](int gate) {
    const std::optional<int> own = delivered_stage(gate, stage);
    return own && !is_packed ? deliveries_[gate]->stages[*own] : photodiodes_.no_packets();
  };
  photodiodes_.leave_register(at, is_packed ? packets_[stage] : part(0), part(1),
                              biased_line_.data());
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
