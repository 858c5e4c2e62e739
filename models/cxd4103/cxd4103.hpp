// Sony CXD4103: the signal processor of the SS-11X colour camera, with its firmware.
//
//   control   XRST, P0-P15
//   host      SI SO (RS-232C)
//   EEPROM    CSROM CASCK CASO CASI
//
// Not modelled: the picture, the CCD drive pins, and the microcomputer port.
#pragma once

#include "models/common/ak6480a.hpp"
#include "models/cxd4103/firmware.hpp"
#include "models/cxd4103/serial_port.hpp"

namespace camsim {

class Cxd4103 : public Module, private cxd4103::WordBus {
 public:
  InputPin XRST{"XRST", true};
  sc_core::sc_vector<InputPin> P{"P", cxd4103::port_count, make_port};
  InputPin SI{"SI", true};
  OutputPin SO{"SO"};
  OutputPin CSROM{"CSROM"}, CASCK{"CASCK"}, CASO{"CASO"};
  InputPin CASI{"CASI", true};

  explicit Cxd4103(const sc_module_name& name, Constants& constants = uncorrected_constants());

  cxd4103::Firmware& firmware() { return firmware_; }
  const cxd4103::SerialPort& serial_port() const { return serial_; }
  bool ready() const { return ready_; }
  Tick field() const { return field_; }

 private:
  std::uint16_t read_word(int address) override { return eeprom_.read_word(address); }
  void write_word(int address, std::uint16_t word) override { eeprom_.write_word(address, word); }

  static InputPin* make_port(const char* /*name*/, std::size_t number) {
    return new InputPin(("P" + std::to_string(number)).c_str(), false);
  }

  cxd4103::PortLevels port_levels() const;
  void run_cpu();
  void boot();
  void answer(const cxd4103::Packet& packet);
  void begin_field();

  cxd4103::Firmware firmware_;
  cxd4103::SerialPort serial_{"serial"};
  Ak6480aController eeprom_{"eeprom"};
  sc_core::sc_process_handle cpu_;
  bool ready_ = false;

  Clock fields_{{1}};
  const cxd4103::Mode* mode_ = nullptr;
  Tick field_ = 0;
  sc_event field_due_;
};

}  // namespace camsim
