#include "sim/boards/ss11x_board.hpp"

#include <fmt/core.h>

namespace camsim {

using namespace cxd4103;

Ss11xBoard::Ss11xBoard(const sc_module_name& name, const BoardContext& context)
    : Board(name),
      dsp_("dsp", context.constants),
      xrst_(add_input(dsp_.XRST, true, "0 resets the CXD4103")) {
  wire_serial();
  wire_eeprom();
  wire_ports();

  Parameters& parameters = dsp_.firmware().parameters();
  names_.add_registers(
      parameters,
      {.address_name =
           [](int at) { return fmt::format("CAT{} byte {}", category_of(at), byte_of(at)); },
       .get = [&parameters](Bits bits) { return parameters.get(bits); },
       .set = [&parameters](Bits bits, int value) { parameters.set(bits, value); }});
  names_.add_probe("field", "fields begun since reset",
                   [this] { return static_cast<double>(dsp_.field()); });
}

void Ss11xBoard::wire_serial() {
  Wire& to_camera = add_wire("SI", Direction::input, "serial data from the host");
  Wire& to_host = add_wire("SO", Direction::output, "serial data to the host");
  names_.add_alias("RXD", "SI");
  names_.add_alias("TXD", "SO");
  dsp_.SI(to_camera);
  dsp_.SO(to_host);
  host_.uart.tx(to_camera);
  host_.uart.rx(to_host);
  host_.device_baud = [this] { return dsp_.serial_port().uart.baud(); };
  host_.device_busy = [this] { return dsp_.serial_port().busy(); };
}

void Ss11xBoard::wire_eeprom() {
  const auto link = [this](OutputPin& from, InputPin& to, const char* name, const char* purpose) {
    Wire& wire = add_wire(name, Direction::output, purpose);
    from(wire);
    to(wire);
  };
  link(dsp_.CSROM, eeprom_.XCS, "CSROM", "selects the EEPROM, active low");
  link(dsp_.CASCK, eeprom_.SK, "CASCK", "clock to the EEPROM");
  link(dsp_.CASO, eeprom_.DI, "CASO", "data to the EEPROM");
  link(eeprom_.DO, dsp_.CASI, "CASI", "data from the EEPROM");
}

void Ss11xBoard::wire_ports() {
  constexpr int first_mode_port = 12;
  constexpr int default_modesel = 6;
  constexpr const char* purposes[] = {
      "AWBMODE bit 0", "AWBMODE bit 1", "AWBMODE bit 2", "CRLESSON",     "BLCOFF", "AEREF",
      "NORMFLC",       "AGCMAX",        "AEME",          "AESHUT",       "MIRROR", "GAMSEL",
      "MODESEL bit 0", "MODESEL bit 1", "MODESEL bit 2", "MODESEL bit 3"};
  for (int n = 0; n < port_count; ++n) {
    ports_.push_back(&add_input(dsp_.P[n], is_high(default_modesel << first_mode_port, n),
                                fmt::format("port; by default the switch for {}", purposes[n])));
  }

  std::vector<std::string> mode_names;
  for (const Mode& mode : modes) mode_names.emplace_back(mode.name);
  names_.add_choice(
      "mode", "the CCD and its crystal, strapped on P12-P15", mode_names,
      [this] { return &dsp_.firmware().mode() - modes.data(); },
      [this](std::size_t index) {
        for (int bit = 0; bit < 4; ++bit) {
          ports_[first_mode_port + bit]->write(is_high(modes[index].modesel, bit));
        }
      });
}

}  // namespace camsim
