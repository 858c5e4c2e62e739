// The base of every board. A board's constructor wires its chips together, gives users names for
// their pins and settings, and calls `describe`.
#pragma once

#include <deque>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>

#include "models/imaging/charge/sensor_type.hpp"
#include "models/imaging/scene/scene.hpp"
#include "sim/boards/board_type.hpp"
#include "sim/boards/board_wire.hpp"
#include "sim/boards/description.hpp"
#include "sim/boards/drive/outside_drive.hpp"
#include "sim/boards/names.hpp"
#include "sim/boards/pin_monitor.hpp"

namespace camsim {

/// An output of a `Timeline` that changes a few times in a line at most. Traces have it by default.
constexpr PinSpec line_rate(std::string_view name, int bit, std::string_view description) {
  return {name, bit, Direction::output, description};
}
/// An output of a `Timeline` that changes with every pixel. It is worked out only when asked for.
constexpr PinSpec pixel_rate(std::string_view name, int bit, std::string_view description) {
  return {name, bit, Direction::output, description, false, true};
}

/// What camsim gives a board's constructor. It lasts only as long as that runs; `constants` and
/// copies of `load_scene` last as long as the board.
struct BoardContext {
  /// Take every assumed number through this, so that `describe` lists it and a profile can set it.
  Constants& constants;
  /// The user's --seed. All that is random must follow from it.
  std::uint64_t seed;
  /// Whether the user has given --eeprom.
  bool has_eeprom_image;
  /// Reads a picture or a video, for `add_world_settings`. `start` says when a video begins.
  std::function<imaging::SceneMaker(const std::filesystem::path&, std::function<Time()> start)>
      load_scene;
  /// Returns those of a CCD's drive `pins` that the user's --stimulus has, or null if it has none
  /// of XV1-XV4. Fails if it has those, but not HD and VD.
  std::function<std::unique_ptr<OutsideDrive>(std::span<const PinSpec> pins)> open_outside_drive;
  /// What the user sets from power-on, for a board whose pins depend on it. Each is still applied
  /// once the board is made.
  std::span<const Assignment> settings = {};
  /// Reads a built-in sensor by its name, or a sensor file. It may be kept, as may the next two.
  std::function<imaging::DescribedSensor(std::string_view name)> load_sensor = {};
  /// Returns the names of the built-in sensors.
  std::function<std::vector<std::string>()> sensor_names = {};
  /// Reads the file of a spectrum.
  std::function<imaging::Curve(const std::filesystem::path&)> load_spectrum = {};
};

class Board : public Module {
 public:
  /// The length of `pulse_low`, and of the shortest cut of the supply.
  static constexpr Time reset_pulse = 10us;

  /// Returns what the constructor gave to `describe`. Fails if it gave nothing.
  const BoardDescription& description() const;
  /// Returns the pins, settings, registers and probes by which users reach the board.
  const Names& names() const { return names_; }
  Names& names() { return names_; }
  /// Returns the levels of all the pins, as one stream of samples.
  PinMonitor& pins() { return monitor_; }

  /// Returns the pin of this name, whatever its case. Fails if there is none.
  BoardPin pin(std::string_view name) const;

  /// Returns the present clock, line and frame. Fails if any of them has no length.
  Raster raster() const;
  /// Returns whether power-on or a reset has finished, so that a host may talk.
  bool ready() const;
  /// Starts a reset. `ready` is false until it has ended.
  void reset() const;
  /// Cuts the supply, or brings it back, at once. It must not be called from inside a chip's work;
  /// the setting `fault.power_off` may be, and also looks after the EEPROM and the log.
  void switch_supply(bool on);
  /// Pulls the host's cable out, or puts it in, as far as `pins_reach_host` goes. It must not be
  /// called from inside a chip's work.
  void switch_cable(bool in);
  /// Returns whether the host's GPIO lines are joined to the pins. See `Buses::one_cable`.
  bool pins_reach_host() const { return cable_in_; }
  /// If set, this is called before a user or a host sets a pin, or asks for a reset.
  std::function<void()> on_host_action;
  /// Hands all the edges and pictures that are due by now to those who watch them.
  void catch_up();

  /// Returns the host's end of the serial cable, or null if the board has none.
  HostSerial* serial() const;
  /// Returns the host's adapter on the I2C bus, or null if the board has none.
  HostI2c* i2c() const;
  /// Returns the host's end of the clocked serial port, or null if the board has none.
  HostSpi* spi() const { return description().buses.spi; }

  /// Returns the EEPROM's contents, or null if the board has none.
  EepromCells* eeprom() const;
  /// Returns whether the EEPROM holds only a part of what is being written to it.
  bool storing() const;

  /// Returns the `imaging::VideoForm` bits that the board offers: 0 if it has no video.
  int video_forms() const;
  /// Returns what a frame grabber finds on the pins now, or nothing if the board has no video.
  std::optional<VideoSignal> video_signal() const;
  /// Returns the time from power-on until exposure and white balance have settled.
  Time settling_time() const;
  /// What the settings `fault.frame_*` and `fault.video_unplugged` do to /dev/videoN.
  VideoFaults video_faults;

  /// Returns the outputs that are in high impedance now.
  PinMask released_pins() const;
  /// Returns the two-way pins on which the board puts a level now. On a bus line, that level is 0.
  PinMask two_way_outputs() const;
  /// Returns the pins of `add_open_drain`.
  PinMask open_drain_pins() const;

 protected:
  explicit Board(const sc_module_name& name);

  /// Tells camsim what the board can do, and adds the probes that `description` lists to the
  /// names. Call it once. Fails if something that is required is missing.
  void describe(BoardDescription description);

  // The calls below add pins, of which a board may have 64.

  /// Gives an input of a chip a wire that users set, under the port's name. Returns the wire.
  Wire& add_input(InputPin& pin, bool pulled_high, std::string_view description);
  /// Gives an output of a chip a wire that users read and trace, under the port's name. Each edge
  /// costs a kernel event, so use `add_outputs` for fast pins. Returns the wire.
  Wire& add_output(OutputPin& pin, std::string_view description);
  /// Adds pins that are bits of a chip's timeline, which cost nothing until they are watched. Their
  /// bits count up from 0. All the calls of one board must give the same `player`.
  void add_outputs(EdgePlayer& player, std::span<const PinSpec> pins);
  /// Adds an input that the chip may also drive. Users set the wire that is returned, but read
  /// `bit` of the timeline.
  Wire& add_two_way(InputPin& pin, int bit, bool pulled_high, std::string_view description);
  /// Adds a wire that the caller binds to ports. Users may set it if `direction` is `input`.
  Wire& add_wire(std::string_view name, Direction direction, std::string_view description,
                 bool pulled_high = true);
  /// Adds a bus line with a pull-up, which the caller binds to ports. A user who sets it to 0 holds
  /// it low.
  OpenDrainWire& add_open_drain(std::string_view name, std::string_view description);
  /// Adds an analogue output, which users read as a probe and may trace. `volts` is asked whenever
  /// one of `changes` fires. Without the supply it is at 0 V. It is none of the 64 pins.
  void add_voltage(const std::string& name, std::string description,
                   const std::vector<Trigger>& changes, std::function<double()> volts);
  /// Keeps the next of the wires' bits, which count down from 63, for a pin of the timeline.
  void reserve_wire_bit() { next_wire_bit(); }
  /// Returns the wire that one of the calls above made for the pin `name`. Fails if there is none.
  Wire& wire(std::string_view name);

  /// Joins the host's cable to the device's two data pins, which users also know as RXD and TXD.
  /// Set `host.device_baud` and `host.device_busy`, and put the result into the description.
  [[nodiscard]] SerialBus add_serial(HostSerial& host, InputPin& input, OutputPin& output);

  struct I2cPins {
    OpenDrainPin& clock;
    OpenDrainPin& data;
  };
  /// Joins the host's adapter and the devices on two lines, SCL and SDA, and adds the settings
  /// `i2c_hertz` and `i2c_nack`. Put the result into the description.
  [[nodiscard]] I2cBus add_i2c(HostI2c& host, std::initializer_list<I2cPins> devices);

  /// Holds a reset or supply pin low for 10 us, during which the board is not `ready`.
  void pulse_low(Wire& wire);
  /// Gives the chips a low level on an input's wire, or ends that. The pin itself stays as the host
  /// or the user drives it. This is for `Supply::power`.
  void hold_low(Wire& wire, bool held);

  /// The constructor adds the board's settings, registers and further probes here.
  Names names_;

 private:
  struct OpenDrainLine : OpenDrainWire {
    OpenDrainLine(const char* name, int its_bit) : OpenDrainWire(name), bit(its_bit) {}
    /// Returns whether a part of the board pulls the line low, whether or not the user holds it
    /// too.
    bool pulled_low() const;
    bool pulled_by_host() const;
    /// Without its devices, only the host's adapter and the user can pull the line low.
    void connect_devices(bool connected);
    void update() override;

    int bit;
    const sc_object* host = nullptr;
    bool has_devices = true;
    bool held_low = false;
    sc_event changed;
  };

  struct Pulse {
    Wire* wire = nullptr;
    sc_event over;
  };

  void connect_wires();
  bool is_handshake_output(std::string_view pin) const;
  BoardWire* own_wire(const Wire& wire);
  int next_wire_bit();
  Wire& make_wire(const PinSpec& spec);
  void add_pin(const PinSpec& spec, std::function<void(bool)> set);

  std::optional<BoardDescription> description_;
  PinMonitor monitor_{"monitor"};
  std::deque<BoardWire> wires_;
  std::deque<OpenDrainLine> open_drain_lines_;
  int wire_bits_ = 64;
  bool powered_ = true;
  bool cable_in_ = true;
  bool restarts_unseen_ = false;  // The supply's return must not move the reset pin.
  Pulse pulse_;
  Pulse unseen_pulse_;
};

}  // namespace camsim
