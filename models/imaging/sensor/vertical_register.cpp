#include "models/imaging/sensor/vertical_register.hpp"

#include "models/imaging/charge/packet_kernels.hpp"

namespace camsim::imaging {

VerticalRegister::VerticalRegister(Photodiodes& photodiodes)
    : photodiodes_(photodiodes),
      register_({.phases = 4,
                 .stages = photodiodes.type().geometry.stages() + 1,
                 .width = photodiodes.type().geometry.columns(),
                 .capacity = photodiodes.type().physics.packet_capacity(),
                 .ceiling = UINT16_MAX,
                 .transfer_time = transfer_time,
                 .needs_two_phases = true},
                no_chance_),
      arriving_(register_.shape().width),
      leaving_(register_.shape().width) {
  no_chance_.enabled = false;  // The photodiodes add the noise, as they do at the fast level.
  register_.preset(0b0011);
  register_.on_leave = [this](std::span<int> packets, const Provenance&, bool) {
    narrow_row(packets.data(), register_.shape().width, leaving_.data());
    on_leave(leaving_.data());
  };
}

void VerticalRegister::read_out(int sensor_gate, Time at) {
  const int gate = 2 * sensor_gate;
  if (!is_high(register_.phases(), gate)) return;
  const std::vector<const std::uint16_t*>& stages = photodiodes_.empty_rows(sensor_gate, at).stages;
  for (int stage = 1; stage < std::ssize(stages); ++stage) {
    widen_row(stages[stage], register_.shape().width, arriving_.data());
    register_.add_under(gate, stage, arriving_);
  }
}

}  // namespace camsim::imaging
