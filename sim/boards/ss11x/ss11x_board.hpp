#pragma once

#include "models/cxd4103/cxd4103.hpp"
#include "sim/boards/board.hpp"
#include "sim/boards/ss11x/ss11x_protocol.hpp"
#include "sim/boards/ss11x/wave_former.hpp"

namespace camsim {

class Ss11xBoard final : public Board {
 public:
  Ss11xBoard(const sc_module_name& name, const BoardContext& context);

 private:
  BoardDescription make_description(const SerialBus& serial);
  void wire_ports();
  SerialBus wire_host();
  void wire_eeprom();
  void wire_mains();
  void drive_lens();
  void add_probes();
  double evr_volts(int channel);
  PinMask released_clocks();
  std::string overwrite_remedy(const Field& field);

  Cxd4103 dsp_;
  EepromCells cells_{Ak6480a::size};
  Ak6480a eeprom_{"eeprom", cells_};
  HostSerial host_;
  HostSpi microcomputer_{"microcomputer"};
  Ss11xProtocol protocol_{dsp_};
  Wire& xrst_;
  std::vector<Wire*> ports_;
  bool wave_former_on_ = true;
  WaveFormer wave_former_;
};

}  // namespace camsim
