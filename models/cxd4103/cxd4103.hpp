// Sony CXD4103: the signal processor of the SS-11X colour camera, with its firmware, and with the
// CCD and CXA2096N that it drives.
//
//   control   XRST SIFSEL, P0-P15          drive     XV1-XV4 XSG1 XSG2 XSUB H1 H2 RG
//   host      SI SO, XCS SCK               sampling  XSHP XSHD XRS
//   EEPROM    CSROM CASCK CASO CASI        sync      S0-S4 PCOMP
//   video     DCK, and a bus on P8-P15     internal  HD VD FLD SYNC CBLK
//
// The ports and S0 go both ways: P and S0 are what the board puts on them, and P_OUT and S0_OUT
// what they are really at.
//
// Not modelled: the crystals and the VCO as circuits (the clock follows MODESEL), analogue levels
// and drive strengths other than off, and the test functions. assumptions.hpp has the whole list.
#pragma once

#include <optional>

#include "models/common/ak6480a.hpp"
#include "models/common/chip.hpp"
#include "models/common/edge_player.hpp"
#include "models/common/line_lock.hpp"
#include "models/common/task_process.hpp"
#include "models/cxd4103/firmware/firmware.hpp"
#include "models/cxd4103/microcomputer_port.hpp"
#include "models/cxd4103/serial_port.hpp"
#include "models/cxd4103/timing/outputs.hpp"

namespace camsim {

class Cxd4103 : public Chip, private cxd4103::WordBus {
 public:
  InputPin XRST{"XRST", true}, SIFSEL{"SIFSEL", true};
  sc_core::sc_vector<InputPin> P{"P", cxd4103::port_count, make_port};
  sc_core::sc_vector<OutputPin> P_OUT{"P_OUT", cxd4103::port_count};
  InputPin SI{"SI", true}, XCS{"XCS", true}, SCK{"SCK", true};
  OutputPin SO{"SO"};
  OutputPin CSROM{"CSROM"}, CASCK{"CASCK"}, CASO{"CASO"};
  InputPin CASI{"CASI", true};
  InputPin S0{"S0", true};
  OutputPin S0_OUT{"S0_OUT"}, S1{"S1"}, S2{"S2"}, S3{"S3"}, S4{"S4"}, PCOMP{"PCOMP"};
  OutputPin HD{"HD"}, VD{"VD"}, FLD{"FLD"}, SYNC{"SYNC"}, CBLK{"CBLK"};
  OutputPin XV1{"XV1"}, XV2{"XV2"}, XV3{"XV3"}, XV4{"XV4"}, XSG1{"XSG1"}, XSG2{"XSG2"},
      XSUB{"XSUB"};
  OutputPin H1{"H1"}, H2{"H2"}, RG{"RG"}, XSHP{"XSHP"}, XSHD{"XSHD"}, XRS{"XRS"}, DCK{"DCK"};

  /// `constants` lists the model's numbers and may correct them. `seed` chooses the noise.
  explicit Cxd4103(const sc_module_name& name, Constants& constants = uncorrected_constants(),
                   std::uint64_t seed = 1);

  /// Returns the scene, the light and the lens. Call `outputs().catch_up()` before changing
  /// anything in it, so that the change does not reach into the past.
  imaging::World& world() { return world_; }
  /// Returns the output to which sinks for finished frames are added.
  imaging::VideoOutput& video() { return video_; }
  /// Returns the player of the output pins, for listeners that want them in batches.
  EdgePlayer& outputs() { return player_; }
  /// Returns the event that fires after the firmware's work for each field.
  const sc_event& field_began() const { return field_began_; }
  /// Returns the event that fires when parameters change at any other time: by a reset, from the
  /// EEPROM, or through `set_parameter`.
  const sc_event& parameters_set() const { return parameters_set_; }

  /// Returns the parameters as the firmware has them now.
  const cxd4103::Parameters& parameters() { return firmware_.parameters(); }
  /// Returns the port drivers as they were configured at reset.
  const cxd4103::PortDrivers& port_drivers() const { return firmware_.port_drivers(); }
  /// Sets a parameter at once, without the checks and the wait for VD of a host's write.
  void set_parameter(Bits bits, int value);

  /// Stops making pictures until the timing restarts. The detectors keep their last sums.
  void stop_pictures() {
    if (picture_) player_.listen(picture_->camera(), 0);
  }

  /// Breaks off the byte on the serial port, which XRST alone lets end. Call it as the supply
  /// goes, and hold XRST low until that is back.
  void lose_supply() { serial_.lose_supply(); }

  /// Gives access to the error of MCK's VCXO, in the modes that have one. A change counts from the
  /// next field.
  double& vcxo_ppm() { return outputs_.h_pll.vcxo_ppm; }
  /// Returns the last field's mean signal at the CCD's output, or 0 if the CCD is not clocked.
  double ccd_volts();

  /// Returns those of S0 and the ports that are outputs now, as bits of `outputs()`.
  PinMask two_way_outputs();

  /// Returns the mode that MODESEL names. The timing follows it from the next VD.
  const cxd4103::Mode& mode() const { return firmware_.mode(); }
  /// Returns the RS-232C port, which knows its speed and whether it is busy.
  const cxd4103::SerialPort& serial_port() const { return serial_; }
  /// Returns whether the firmware has started, and listens to the host.
  bool ready() const { return ready_; }
  /// Returns whether anything is still to be written to the EEPROM.
  bool storing() { return firmware_.store().unfinished(); }
  /// Brings the timing generator up to now, and returns it. It is null during reset.
  const ShutterTimer* timer();
  /// Returns the CCD and the picture stages, or null during reset.
  const imaging::ColourCamera* camera() const { return picture_ ? &picture_->camera() : nullptr; }
  /// Returns the number of fields begun since the last reset.
  Tick field() const { return field_; }

 private:
  static InputPin* make_port(const char* /*name*/, std::size_t number) {
    return new InputPin(("P" + std::to_string(number)).c_str(), false);
  }

  std::uint16_t read_word(int address) override { return eeprom_.read_word(address); }
  void write_word(int address, std::uint16_t word) override { eeprom_.write_word(address, word); }
  Task<std::uint16_t> read_word_task(int address) override {
    return eeprom_.read_word_task(address);
  }
  Task<> write_word_task(int address, std::uint16_t word) override {
    return eeprom_.write_word_task(address, word);
  }

  void connect_pins();
  cxd4103::PortLevels port_levels() const;
  cxd4103::PortLevels levels_in_reset() const;
  bool reset_drives_ports() const;
  void reset_firmware();
  void show_ports();
  Task<> run_cpu();
  Task<> boot();
  Task<> answer(const cxd4103::Packet& packet);
  void stop_timing();
  void start_timing();
  void begin_field();
  bool in_line_lock();
  Frequency steered_clock();
  void compare_phases(bool high);

  cxd4103::Firmware firmware_;
  cxd4103::Commands::Delays serial_delays_;
  std::vector<FrameSchedule> schedules_;  // One for each mode.
  imaging::CcdPhysics physics_;
  imaging::World world_;
  imaging::VideoOutput video_;
  std::optional<ShutterTimer> timer_;
  std::optional<cxd4103::PicturePath> picture_;
  const cxd4103::Mode* running_mode_ = nullptr;
  LineLock line_lock_;
  cxd4103::Outputs outputs_{firmware_.parameters(), firmware_.choices()};
  EdgePlayer player_{"player", outputs_};

  cxd4103::SerialPort serial_{"serial"};
  cxd4103::MicrocomputerPort microcomputer_{"microcomputer"};
  cxd4103::HostPort* host_ = &serial_;
  Wire serial_in_{"serial_in", true}, serial_out_{"serial_out", true},
      microcomputer_out_{"microcomputer_out", true};
  Ak6480aController eeprom_{"eeprom"};
  Time reset_at_{};
  bool ready_ = false;

  Tick field_ = 0;
  sc_event field_due_;
  sc_event field_began_;
  sc_event parameters_set_;
  sc_event half_field_;
  sc_event cpu_woken_;
  TaskProcess cpu_{"cpu", [this] { return run_cpu(); }};
};

}  // namespace camsim
