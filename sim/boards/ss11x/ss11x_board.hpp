#pragma once

#include "models/cxd4103/cxd4103.hpp"
#include "sim/boards/board.hpp"
#include "sim/boards/parts/ccd_board.hpp"
#include "sim/boards/parts/releasing_board.hpp"
#include "sim/boards/ss11x/wave_former.hpp"

namespace camsim {

class Ss11xBoard : public Board, public CcdBoard, public ReleasingBoard {
 public:
  Ss11xBoard(const sc_module_name& name, const BoardContext& context);

  Raster raster() override { return dsp_.mode().raster(); }
  bool ready() const override { return dsp_.ready() && !pulsing(); }
  void reset() override { pulse_low(xrst_); }
  imaging::VideoOutput& video() override { return dsp_.video(); }
  std::optional<VideoSignal> video_signal() override;
  int video_forms() const override {
    return imaging::planes_form | imaging::stream_form | imaging::composite_form;
  }
  Time settling_time() override { return 4s; }
  std::optional<std::string> overwrite_remedy(const Field& field) override;
  HostSerial* serial() override { return &host_; }
  HostSpi* spi() override { return &microcomputer_; }
  EepromCells* eeprom() override { return &cells_; }
  bool storing() override { return dsp_.storing(); }
  PinMask released_pins() override;
  PinMask two_way_outputs() override { return dsp_.two_way_outputs(); }
  std::optional<Sensor> sensor() override {
    return sensor_of(dsp_.camera(), dsp_.world(), dsp_.outputs());
  }

 private:
  void wire_ports();
  void wire_host();
  void wire_eeprom();
  void wire_mains();
  void drive_lens();
  void add_probes();
  double evr_volts(int channel);

  Cxd4103 dsp_;
  EepromCells cells_{Ak6480a::size};
  Ak6480a eeprom_{"eeprom", cells_};
  HostSerial host_;
  HostSpi microcomputer_{"microcomputer"};
  Wire& xrst_;
  std::vector<Wire*> ports_;
  bool wave_former_on_ = true;
  WaveFormer wave_former_;
};

}  // namespace camsim
