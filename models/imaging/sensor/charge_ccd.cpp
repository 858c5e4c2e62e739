#include "models/imaging/sensor/charge_ccd.hpp"

#include <algorithm>

namespace camsim::imaging {

using namespace drive;

namespace {

constexpr int horizontal_capacity = 40'000;
constexpr int reset_feed_through_microvolts = 300'000;

// The vertical driver inverts.
constexpr unsigned vertical_gates(PinMask levels) { return ~levels >> XV1 & 0b1111; }
// A packet leaves from under H1, which makes that the last phase.
constexpr unsigned horizontal_gates(PinMask levels) {
  return (levels >> H2 & 0b01) | (levels >> (H1 - 1) & 0b10);
}

}  // namespace

ChargeCcd::ChargeCcd(const CcdType& type, World& world)
    : photodiodes_(type, world),
      arriving_(type.geometry.columns()),
      horizontal_({.phases = 2,
                   .stages = type.geometry.dummy_bits + type.geometry.columns(),
                   .width = 1,
                   .ceiling = horizontal_capacity,
                   .has_output_gate = true},
                  no_chance_),
      node_(horizontal_capacity,
            -reset_feed_through_microvolts / CcdPhysics::microvolts_per_electron) {
  vertical_.on_leave = [this](const std::uint16_t* packets) { take_line(packets); };
  horizontal_.preset(horizontal_gates(mask_of(H1)));
  horizontal_.on_leave = [this](std::span<int> packet, const Provenance&, bool) {
    node_.receive(packet[0]);
  };
}

void ChargeCcd::preset(PinMask levels) {
  for (int gate = 0; gate < 4; ++gate) vertical_.preset_gate(gate, !is_high(levels, XV1 + gate));
  horizontal_.preset(horizontal_gates(levels));
  node_.set_reset(is_high(levels, RG));
  if (!is_high(levels, XSUB)) photodiodes_.follow_xsub({}, true);
}

void ChargeCcd::follow_vertical(Time at, PinMask levels, PinMask changed) {
  const PinMask fell = changed & ~levels;
  now_ = at;
  if (is_high(changed, XSUB)) photodiodes_.follow_xsub(at, is_high(fell, XSUB));
  vertical_.set_gates(at, vertical_gates(levels));
  for (const int gate : {0, 1}) {
    if (is_high(fell, XSG1 + gate)) vertical_.read_out(gate, at);
  }
}

void ChargeCcd::follow(Time at, PinMask levels, PinMask changed) {
  if ((changed & vertical_pins) != 0) follow_vertical(at, levels, changed);
  node_.set_reset(is_high(levels, RG));
  if ((changed & mask_of(H1, H2)) != 0) horizontal_.set_phases(at, horizontal_gates(levels));
  if (is_high(levels, RG)) reset_node();
}

void ChargeCcd::take_line(const std::uint16_t* packets) {
  photodiodes_.leave_register(now_, packets, arriving_.data());
  horizontal_.add_to_stages(photodiodes_.type().geometry.dummy_bits, arriving_);
}

std::span<const int> ChargeCcd::shift_out(int cells) {
  if (std::ssize(leaving_) < cells) leaving_.resize(cells);
  const std::span<int> packets = std::span(leaving_).first(cells);
  horizontal_.step(packets);
  return packets;
}

std::span<const int> ChargeCcd::shift_line_out() {
  const std::span<const int> packets = shift_out(horizontal_.shape().stages);
  node_.receive(packets);
  return packets;
}

void ChargeCcd::repeat_pass(int passes) {
  node_.repeat_pass(passes, shift_out(passes * node_.packets_in_pass()));
  passes_saved_ += passes;
}

}  // namespace camsim::imaging
