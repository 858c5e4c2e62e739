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

  explicit Mcb100(const sc_module_name& name, Constants& constants = uncorrected_constants(),
                  std::uint64_t seed = 1);

  /// Call `outputs().catch_up()` before changing anything in it.
  imaging::World& world() { return world_; }
  imaging::VideoOutput& video() { return video_; }
  EdgePlayer& outputs() { return player_; }
  /// It holds the factory's image until another is loaded.
  EepromCells& eeprom() { return cells_; }
  /// For a bench that checks an adjustment against the values that this specimen needs.
  const mcb100::Specimen& specimen() const { return specimen_; }

  const mcb100::Parameters& parameters() { return controller_.parameters(); }
  /// At once, without waiting for VD as a host's packet does.
  void set_parameter(Bits bits, int value);

  /// Null without power.
  const imaging::ColourCamera* camera() { return picture_ ? &picture_->camera() : nullptr; }
  bool scanning() const { return picture_.has_value(); }
  bool ready() const { return controller_.link().listening(); }
  bool talking() const {
    return !controller_.link().at_rest() || (port_ ? port_->busy() : lagging_port_->busy());
  }
  bool storing() const { return controller_.storing(); }
  Tick field() const { return controller_.field(); }
  double exposure_seconds();
  /// The mean of the last field at CCDOUT, above optical black.
  double ccd_volts();
  /// From CCDOUT to SHOUT, as the EVR has it.
  double gain_decibels() const {
    return picture_ ? mcb100::agc_decibels(controller_.delivered().get("AGCCONT")) : 0;
  }
  double shout_volts();
  double substrate_volts() const;
  /// At VIDEO OUT.
  mcb100::CableLevels cable_levels();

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
