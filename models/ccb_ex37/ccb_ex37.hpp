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

  /// The distance from the lens to the scene, all of which lies in one plane.
  double subject_metres = 2.5;

  /// Makes the NTSC model. `constants` lists the model's numbers and may correct them. `seed`
  /// chooses the noise.
  explicit CcbEx37(const sc_module_name& name, Constants& constants = uncorrected_constants(),
                   std::uint64_t seed = 1);

  /// Chooses the PAL or the NTSC model. A change makes a running camera start again.
  void set_pal(bool pal);
  bool is_pal() const { return pal_; }
  /// Returns the layout of the chosen model's CCD.
  const imaging::CcdGeometry& ccd() const;
  /// Returns the chosen model's raster, as it is when no outside sync pulls the clock.
  Raster raster() const { return schedule().timing().raster(); }

  /// Returns the scene, the light and the lens. Call `outputs().catch_up()` before changing
  /// anything in it, so that the change does not reach into the past.
  imaging::World& world() { return world_; }
  /// Returns the output to which sinks for finished frames are added.
  imaging::VideoOutput& video() { return video_; }
  /// Returns the player of the output pins, for listeners that want them in batches.
  EdgePlayer& outputs() { return player_; }
  /// Returns the EEPROM, which keeps the ID and the presets.
  EepromCells& eeprom() { return cells_; }

  /// Returns the registers of all functions, as they stand now.
  const ccb_ex37::Registers& registers() const { return registers_; }
  /// Sets a register at once, without a command's checks. A value out of range is brought within
  /// it.
  void set_register(Bits bits, int value);
  /// Returns the lens, with its zoom, focus and iris motors.
  const ccb_ex37::Lens& lens() const { return lens_; }

  /// Breaks off the byte on the serial port, which POWER alone lets end. Call it as the supply
  /// goes, and hold POWER low until that is back.
  void lose_supply() { port_.uart.abort(); }

  /// Returns the speed of the serial port, which is fixed.
  int baud() const { return figures_.baud; }
  /// Returns the CCD and the picture stages, or null without power.
  const imaging::ColourCamera* camera() const { return camera_ ? &*camera_ : nullptr; }
  /// Returns whether the camera has power, and so makes video.
  bool scanning() const { return camera_.has_value(); }
  /// Returns whether the camera has started, and listens to the host.
  bool ready() const { return port_.listening(); }
  /// Returns whether the camera still owes the host an answer.
  bool busy() const { return port_.busy() || (firmware_ && firmware_->dialogue().writing()); }
  /// Returns the exposure of the last readout, or 0 without power.
  Time exposure();
  /// Returns the gain that the firmware has set, as a factor, or 1 without power.
  double gain() const { return firmware_ ? firmware_->gain() : 1; }
  /// Returns the number of fields begun since power-on.
  Tick field() const { return field_; }

  /// Stops making pictures until the timing restarts. The detectors keep their last sums.
  void stop_pictures() {
    if (camera_) player_.listen(*camera_, 0);
  }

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
