#pragma once

#include "models/cxd4103/cxd4103.hpp"
#include "sim/boards/board.hpp"

namespace camsim {

class Ss11xBoard : public Board {
 public:
  Ss11xBoard(const sc_module_name& name, const BoardContext& context);

  Raster raster() override { return dsp_.firmware().mode().raster(); }
  bool ready() const override { return dsp_.ready() && !pulsing(); }
  void reset() override { pulse_low(xrst_); }
  imaging::VideoOutput& video() override { return video_; }
  int video_forms() const override { return 0; }
  Time settling_time() override { return {}; }
  HostSerial* serial() override { return &host_; }
  EepromCells* eeprom() override { return &cells_; }
  bool storing() override { return dsp_.firmware().store().unfinished(); }

 private:
  void wire_ports();
  void wire_serial();
  void wire_eeprom();

  Cxd4103 dsp_;
  EepromCells cells_{Ak6480a::size};
  Ak6480a eeprom_{"eeprom", cells_};
  HostSerial host_;
  imaging::VideoOutput video_;
  Wire& xrst_;
  std::vector<Wire*> ports_;
};

}  // namespace camsim
