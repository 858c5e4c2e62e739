// Fujitsu MB86S02: CIF CMOS image sensor with a colour processor.
//
//   control   XRESET PDWN VRESET XSLV MSEL1 MSEL2
//   I2C       SCL SDA, and XMM, which is low while the sensor is the master
//   video     PCLK HD VD AVH AVF D0-D7; AVF and XMM are two ports for the chip's one pin
//
// Not modelled: the oscillator pins (see set_oscillator), test mode (MSEL0), the analogue
// reference pins, output delays, and power consumption. Released outputs read high.
// assumptions.hpp lists all that is ours rather than the datasheet's.
#pragma once

#include <functional>

#include "models/common/chip.hpp"
#include "models/common/edge_player.hpp"
#include "models/common/i2c_target.hpp"
#include "models/mb86s02/auto_loader.hpp"
#include "models/mb86s02/imager.hpp"
#include "models/mb86s02/register_port.hpp"
#include "models/mb86s02/scl_watch.hpp"

namespace camsim {

class Mb86s02 : public Chip {
 public:
  InputPin XRESET{"XRESET", true}, PDWN{"PDWN", false}, VRESET{"VRESET", false};
  InputPin XSLV{"XSLV", false}, MSEL1{"MSEL1", false}, MSEL2{"MSEL2", false};
  OpenDrainPin SCL{"SCL"}, SDA{"SDA"};
  OutputPin XMM{"XMM"};
  OutputPin PCLK{"PCLK"}, HD{"HD"}, VD{"VD"}, AVH{"AVH"}, AVF{"AVF"};
  OutputPin D0{"D0"}, D1{"D1"}, D2{"D2"}, D3{"D3"}, D4{"D4"}, D5{"D5"}, D6{"D6"}, D7{"D7"};

  /// `constants` lists the model's numbers and may correct them. `seed` chooses the noise.
  explicit Mb86s02(const sc_module_name& name, Constants& constants = uncorrected_constants(),
                   std::uint64_t seed = 1);

  /// Returns the scene, the light and the lens. Call `outputs().catch_up()` before changing
  /// anything in it but the light, so that the change does not reach into the past.
  imaging::World& world() { return world_; }
  /// Returns the output to which sinks for finished frames are added.
  imaging::VideoOutput& video() { return video_; }
  /// Returns the player of the output pins, for listeners that want them in batches.
  EdgePlayer& outputs() { return player_; }
  /// Sets the frequency at OSCIN, from the next frame. It starts at 9 MHz.
  void set_oscillator(int hertz);

  /// Brings the sensor up to now, and returns its registers.
  const mb86s02::Registers& registers();
  /// Brings the sensor up to now, and returns its counters and its exposure.
  const mb86s02::Imager& imager();
  /// Writes a register as the host would over I2C, but reports no mistakes. `address` must be that
  /// of a register.
  void store(int address, Byte value);

  /// Returns the sensor's side of the I2C bus, byte by byte.
  I2cDevice& i2c_device() { return port_; }

  /// Returns whether the sensor is loading its registers from the EEPROM.
  bool loading() const { return loader_.loading(); }
  /// Returns the bits of `outputs()` that are in high impedance. It does not catch up first.
  PinMask released_pins() const { return imager_.released_pins(); }

 private:
  void follow_reset();
  void follow_power();
  void start_afresh();
  void restart_or_stop();
  void note_windows();
  void review_windows();
  bool awake() const { return XRESET.read() && !PDWN.read(); }
  void take_image(ByteView image);
  int own_address() const { return MSEL2.read() ? 0x60 : 0x61; }
  bool answers(int address) const;
  void change(const std::function<void()>& edit);

  mb86s02::Registers registers_;
  imaging::World world_;
  imaging::VideoOutput video_;
  mb86s02::Imager imager_;
  EdgePlayer player_{"player", imager_};
  mb86s02::RegisterPort port_;
  I2cTarget target_{"target", port_};
  mb86s02::AutoLoader loader_;
  mb86s02::SclWatch scl_watch_;
  std::string window_fault_;  // As the frame began.
  bool window_fault_reported_ = false;
  Time started_ = never;
  sc_event frame_over_;
};

}  // namespace camsim
