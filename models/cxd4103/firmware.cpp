#include "models/cxd4103/firmware.hpp"

namespace camsim::cxd4103 {

void Firmware::reset(PortLevels ports) {
  parameters_.reset();
  commands_.reset();
  port_drivers_.configure(parameters_);
  port_drivers_.read_inputs(ports, parameters_);
  apply_mode_defaults(mode(), parameters_);
}

void Firmware::boot(PortLevels ports) {
  store_.load(parameters_);
  port_drivers_.configure(parameters_);
  port_drivers_.read_inputs(ports, parameters_);
}

void Firmware::run_field(PortLevels ports) {
  commands_.latch();
  port_drivers_.read_inputs(ports, parameters_);
  store_.take_snapshot(parameters_);
}

}  // namespace camsim::cxd4103
