#include "models/imaging/sensor/charge_ccd.hpp"

#include <utility>

namespace camsim::imaging {

using namespace drive;

namespace {
constexpr int horizontal_capacity = 40'000;
constexpr int reset_feed_through_microvolts = 300'000;
}  // namespace

ChargeCcd::ChargeCcd(const CcdType& type, World& world)
    : photodiodes_(type, world),
      arriving_(type.geometry.columns()),
      cells_(type.geometry.dummy_bits + type.geometry.columns()) {
  vertical_.on_leave = [this](const std::uint16_t* packets) { take_line(packets); };
}

void ChargeCcd::preset(PinMask levels) {
  for (int gate = 0; gate < 4; ++gate) vertical_.preset_gate(gate, !is_high(levels, XV1 + gate));
  resetting_ = is_high(levels, RG);
  if (!is_high(levels, XSUB)) photodiodes_.follow_xsub({}, true);
}

void ChargeCcd::follow(Time at, PinMask levels, PinMask changed) {
  const PinMask fell = changed & ~levels;
  now_ = at;
  if ((changed & vertical_pins) != 0) {
    if (is_high(changed, XSUB)) photodiodes_.follow_xsub(at, is_high(fell, XSUB));
    // The driver inverts. Of gates that move together, those that rise go first.
    for (const bool rising : {true, false}) {
      for (int gate = 0; gate < 4; ++gate) {
        if (is_high(rising ? fell : changed & levels, XV1 + gate)) vertical_.set_gate(gate, rising);
      }
    }
    for (const int gate : {0, 1}) {
      if (is_high(fell, XSG1 + gate)) vertical_.read_out(gate, at);
    }
  }

  resetting_ = is_high(levels, RG);
  h2_has_been_high_ = h2_has_been_high_ || is_high(changed & levels, H2);
  if (is_high(fell, H1) && std::exchange(h2_has_been_high_, false)) shift_horizontally();
  if (resetting_) reset_node();
}

void ChargeCcd::take_line(const std::uint16_t* packets) {
  photodiodes_.leave_register(now_, packets, arriving_.data());
  std::size_t cell = first_cell_ + photodiodes_.type().geometry.dummy_bits;
  for (const int electrons : arriving_) {
    int& held = cells_[cell++ % cells_.size()];
    held = std::min(held + electrons, horizontal_capacity);
  }
}

void ChargeCcd::shift_horizontally() {
  node_ = std::min(node_ + std::exchange(cells_[first_cell_], 0), horizontal_capacity);
  if (++first_cell_ == cells_.size()) first_cell_ = 0;
}

int ChargeCcd::output_microvolts() const {
  return resetting_ ? reset_feed_through_microvolts : -node_ * CcdPhysics::microvolts_per_electron;
}

}  // namespace camsim::imaging
