#include "models/cxd4103/firmware/port_drivers.hpp"

namespace camsim::cxd4103 {

void PortDrivers::configure(const Parameters& parameters) {
  for (int n = 0; n < port_count; ++n) {
    Port& port = ports_[n] = {};
    const int category = parameters.get("P#CAT", n);
    const int byte = parameters.get("P#BYTE", n);
    port.output = parameters.is("P#IOSEL", n);
    port.bits = {at(category, byte), parameters.get("P#LSB", n),
                 port.output ? 1 : parameters.get("P#WID", n) + 1};
    port.valid = eeprom_address(category) && byte >= 1 &&
                 byte_of(port.bits.last_address()) <= category_sizes[category];
    if (!port.valid || port.bits.width == 1) continue;
    const int adjust = parameters.get("P#ADJ", n);
    const int eighths = adjust < 8 ? adjust : adjust + 1;  // The scale skips 1.0.
    port.when_low = parameters.get(port.bits);
    port.when_high = (port.when_low * eighths + 4) / 8;
  }
}

bool PortDrivers::active(int number, const Parameters& parameters) const {
  const bool lent = number >= 8   ? parameters.is("YDSEL")
                    : number == 4 ? parameters.is("WINDOUT")
                                  : (number == 5 || number == 6) && parameters.is("VHOUT");
  return ports_[number].valid && !lent && !parameters.is("CPUHOLD") && !parameters.is("PDRHOLD");
}

void PortDrivers::read_inputs(PortLevels levels, Parameters& parameters) const {
  for (int n = 0; n < port_count; ++n) {
    const Port& port = ports_[n];
    if (port.output || !active(n, parameters)) continue;
    parameters.set(port.bits, levels[n] ? port.when_high : port.when_low);
  }
}

PortLevels PortDrivers::inputs_for(Bits bits, const Parameters& parameters) const {
  PortLevels inputs;
  for (int n = 0; n < port_count; ++n)
    inputs[n] = !ports_[n].output && active(n, parameters) && ports_[n].bits.overlaps(bits);
  return inputs;
}

PortLevels PortDrivers::drive_outputs(PortLevels levels, const Parameters& parameters) const {
  for (int n = 0; n < port_count; ++n) {
    if (ports_[n].output && active(n, parameters)) levels[n] = parameters.get(ports_[n].bits) != 0;
  }
  return levels;
}

}  // namespace camsim::cxd4103
