// Sony MCB100/101: a whole NTSC colour camera on one board, with its EEPROM and EVR.
//
//   supply  POWER        host  SI SO        from inside  HD VD SYNC XSG1 XSUB
//
// What is assumed or left out is listed in assumptions.hpp.
#pragma once

#include <optional>

#include "models/common/chip.hpp"
#include "models/common/edge_player.hpp"
#include "models/mcb100/duplex_port.hpp"
#include "models/mcb100/lagging_port.hpp"
#include "models/mcb100/level_meter.hpp"
#include "models/mcb100/outputs.hpp"
#include "models/mcb100/picture_path.hpp"

namespace camsim {

class Mcb100 : public Chip {
 public:
  InputPin POWER{"POWER", true};
  InputPin SI{"SI", true};
  OutputPin SO{"SO"};
  OutputPin HD{"HD"}, VD{"VD"}, SYNC{"SYNC"}, XSG1{"XSG1"}, XSUB{"XSUB"};

  /// `constants` lists the model's numbers and may correct them. `seed` chooses the noise.
  explicit Mcb100(const sc_module_name& name, Constants& constants = uncorrected_constants(),
                  std::uint64_t seed = 1);

  /// Returns the scene, the light and the lens. Call `outputs().catch_up()` before changing
  /// anything in it, so that the change does not reach into the past.
  imaging::World& world() { return world_; }
  /// Returns the output to which sinks for finished frames are added.
  imaging::VideoOutput& video() { return video_; }
  /// Returns the player of the output pins, for listeners that want them in batches.
  EdgePlayer& outputs() { return player_; }
  /// Returns the EEPROM, which holds the factory's image until another is loaded.
  EepromCells& eeprom() { return cells_; }
  /// Returns the values that this particular module needs, for a bench that checks an adjustment.
  const mcb100::Specimen& specimen() const { return specimen_; }

  /// Returns the parameters as the controller has them now.
  const mcb100::Parameters& parameters() { return controller_.parameters(); }
  /// Sets a parameter at once, without the checks and the wait for VD of a host's packet.
  void set_parameter(Bits bits, int value);

  /// Breaks off the byte on the serial port, which POWER alone lets end. Call it as the supply
  /// goes, and hold POWER low until that is back.
  void lose_supply() { port_ ? port_->abort() : lagging_port_->abort(); }

  /// Returns the CCD and the picture stages, or null without power.
  const imaging::ColourCamera* camera() { return picture_ ? &picture_->camera() : nullptr; }
  /// Returns whether the module has power, and so makes video.
  bool scanning() const { return picture_.has_value(); }
  /// Returns whether the module has started, and takes packets.
  bool ready() const { return controller_.link().listening(); }
  /// Returns whether a byte is on the wire, or a packet has yet to take effect or to be judged.
  bool talking() const {
    return !controller_.link().at_rest() || (port_ ? port_->busy() : lagging_port_->busy());
  }
  /// Returns whether an EEPROM write is about to happen, or a packet waits that may ask for one.
  bool storing() const { return controller_.storing(); }
  /// Returns the present field's number, which is 0 at power-on.
  Tick field() const { return controller_.field(); }
  /// Returns the exposure of the last readout.
  double exposure_seconds();
  /// Returns the last field's mean at CCDOUT, above optical black, or 0 without power.
  double ccd_volts();
  /// Returns the gain from CCDOUT to SHOUT that the EVR sets, or 0 without power.
  double gain_decibels() const {
    return picture_ ? mcb100::agc_decibels(controller_.delivered().get("AGCCONT")) : 0;
  }
  /// Returns the last field's mean at SHOUT, or 0 without power.
  double shout_volts();
  /// Returns the voltage that VSUB puts on the CCD's substrate, or 0 without power.
  double substrate_volts() const;
  /// Returns the levels at VIDEO OUT, which are all 0 without power.
  mcb100::CableLevels cable_levels();

  /// Stops making pictures until the timing restarts. The detectors keep their last sums.
  void stop_pictures() {
    if (picture_) player_.listen(picture_->camera(), 0);
  }

 private:
  void switch_power();
  void begin_field();
  std::optional<Byte> begin_byte();
  std::optional<Byte> take_byte(Byte byte, bool framed);

  EepromCells cells_{mcb100::eeprom_size};
  mcb100::Controller controller_;
  mcb100::Specimen specimen_;
  mcb100::PictureFigures figures_;
  imaging::CcdType sensor_;
  FrameSchedule schedule_;
  imaging::World world_;
  imaging::VideoOutput video_;
  std::optional<mcb100::PicturePath> picture_;  // Empty without power.
  mcb100::Outputs outputs_;
  EdgePlayer player_{"player", outputs_};
  std::optional<mcb100::DuplexPort> port_;  // One of these two.
  std::optional<mcb100::LaggingPort> lagging_port_;
  std::optional<mcb100::LevelMeter> meter_;  // Made when first asked.
  sc_event field_due_;
};

}  // namespace camsim
