// Sony CCB-EX37 (NTSC) and CCB-EX37P (PAL): a colour camera block with a motorised zoom lens.
//
//   serial  RXD TXD, DSR CTS (in), DTR RTS (out); a handshake line is 1 when it is asserted
//   sync    AC, the mains as a square wave; EXT_VD; and HD VD FLD SYNC CBLK from inside
//   power   POWER
//
// What is assumed or left out is listed in assumptions.hpp.
#pragma once

#include <optional>

#include "models/ccb_ex37/picture.hpp"
#include "models/ccb_ex37/serial_port.hpp"
#include "models/common/chip.hpp"
#include "models/common/edge_player.hpp"
#include "models/common/shutter_timer.hpp"

namespace camsim {

class CcbEx37 : public Chip {
 public:
  InputPin POWER{"POWER", true};
  InputPin RXD{"RXD", true}, DSR{"DSR", true}, CTS{"CTS", true};
  OutputPin TXD{"TXD"}, DTR{"DTR"}, RTS{"RTS"};
  InputPin AC{"AC", true}, EXT_VD{"EXT_VD", true};
  OutputPin HD{"HD"}, VD{"VD"}, FLD{"FLD"}, SYNC{"SYNC"}, CBLK{"CBLK"};

  /// From the lens to the whole scene.
  double subject_metres = 2.5;

  explicit CcbEx37(const sc_module_name& name, Constants& constants = uncorrected_constants(),
                   std::uint64_t seed = 1);

  /// A camera that is running starts again.
  void set_pal(bool pal);
  bool is_pal() const { return pal_; }
  const imaging::CcdGeometry& ccd() const;
  Raster raster() const { return schedule().timing().raster(); }

  /// Call `outputs().catch_up()` before changing anything in it.
  imaging::World& world() { return world_; }
  imaging::VideoOutput& video() { return video_; }
  EdgePlayer& outputs() { return player_; }
  EepromCells& eeprom() { return cells_; }

  const ccb_ex37::Registers& registers() const { return registers_; }
  /// Without a command's checks; a value out of range is brought within it.
  void set_register(Bits bits, int value);
  const ccb_ex37::Lens& lens() const { return lens_; }

  int baud() const { return figures_.baud; }
  /// Null without power.
  const imaging::ColourCamera* camera() const { return camera_ ? &*camera_ : nullptr; }
  bool scanning() const { return camera_.has_value(); }
  bool ready() const { return port_.listening(); }
  /// It owes the host an answer.
  bool busy() const { return port_.busy() || (firmware_ && firmware_->dialogue().writing()); }
  /// Of the last readout.
  Time exposure();
  double gain() const { return firmware_ ? firmware_->gain() : 1; }
  Tick field() const { return field_; }

 private:
  /// The timing generator's pins, which rest high while the power is off.
  struct Pulses : Timeline {
    std::optional<ShutterTimer> timer;

    Time advance(Time now) override { return timer ? timer->advance(now) : never; }
    void render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const override {
      timer ? timer->render(from, to, pins, out) : out.push_back({from, pins});
    }
  };

  const FrameSchedule& schedule() const { return schedules_[pal_ ? 1 : 0]; }
  void follow_power();
  void stop_timing();
  void start_timing();
  void reset_counters();
  void begin_field();
  void serve_host();
  void show_handshake();
  void follow_lens();

  ccb_ex37::Figures figures_;
  ccb_ex37::Registers registers_;
  ccb_ex37::Lens lens_{figures_, registers_};
  ccb_ex37::SyncControl sync_{registers_};
  EepromCells cells_{ccb_ex37::Store::size};
  std::optional<ccb_ex37::Firmware> firmware_;
  ccb_ex37::SerialPort port_{"port", figures_};
  Wire serial_out_{"serial_out", true};

  bool pal_ = false;
  std::vector<FrameSchedule> schedules_;
  imaging::CcdPhysics physics_;
  imaging::LensView view_;
  imaging::World world_;
  imaging::VideoOutput video_;
  std::optional<ccb_ex37::PictureControl> picture_;
  std::optional<imaging::ColourCamera> camera_;
  Pulses pulses_;
  EdgePlayer player_{"player", pulses_};

  Tick field_ = 0;
  sc_event field_due_;
};

}  // namespace camsim
