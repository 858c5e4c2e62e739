// Fujitsu MB86S02: CIF CMOS image sensor with a colour processor.
//
//   control   XRESET PDWN XSLV MSEL1 MSEL2
//   I2C       SCL SDA, and XMM, which is low while the sensor is the master
//
// Not modelled: the picture and its pins, test mode (MSEL0), and the analogue reference pins.
#pragma once

#include "models/common/i2c_target.hpp"
#include "models/mb86s02/auto_loader.hpp"
#include "models/mb86s02/register_port.hpp"

namespace camsim {

class Mb86s02 : public Module {
 public:
  InputPin XRESET{"XRESET", true}, PDWN{"PDWN", false};
  InputPin XSLV{"XSLV", false}, MSEL1{"MSEL1", false}, MSEL2{"MSEL2", false};
  OpenDrainPin SCL{"SCL"}, SDA{"SDA"};
  OutputPin XMM{"XMM"};

  explicit Mb86s02(const sc_module_name& name, Constants& constants = uncorrected_constants());

  mb86s02::Registers& registers() { return registers_; }
  bool loading() const { return loader_.loading(); }

 private:
  void follow_reset();
  void take_image(ByteView image);
  bool answers(int address) const;

  mb86s02::Registers registers_;
  mb86s02::RegisterPort port_;
  I2cTarget target_{"target", port_};
  mb86s02::AutoLoader loader_;
};

}  // namespace camsim
