// What every board offers, and the parts from which one is wired.
#pragma once

#include <deque>
#include <functional>
#include <optional>

#include "models/common/eeprom_cells.hpp"
#include "models/imaging/output/picture.hpp"
#include "sim/boards/names.hpp"
#include "sim/boards/pin_monitor.hpp"
#include "sim/boards/ports/host_i2c.hpp"
#include "sim/boards/ports/host_serial.hpp"
#include "sim/boards/ports/host_spi.hpp"
#include "sim/boards/ports/video_signal.hpp"

namespace camsim {

namespace wave {
struct Request;
}

constexpr PinSpec line_rate(std::string_view name, int bit, std::string_view description) {
  return {name, bit, Direction::output, description};
}
constexpr PinSpec pixel_rate(std::string_view name, int bit, std::string_view description) {
  return {name, bit, Direction::output, description, false, true};
}

struct BoardContext {
  Constants& constants;
  std::uint64_t seed;
  bool has_eeprom_image;
  std::filesystem::path stimulus;
  const wave::Request& stimulus_request;
};

class Board : public Module {
 public:
  const Names& names() const { return names_; }
  Names& names() { return names_; }
  PinMonitor& pins() { return monitor_; }

  virtual Raster raster() = 0;
  /// Power-on has finished, and a host may talk.
  virtual bool ready() const { return true; }
  /// Starts a reset; `ready` is false until it has ended.
  virtual void reset() = 0;

  /// Pins and pictures are worked out lazily; this hands over all that has happened so far.
  virtual void catch_up() { monitor_.flush(); }

  virtual imaging::VideoOutput& video() = 0;
  /// The VideoForm bits that it offers.
  virtual int video_forms() const = 0;
  /// What a frame grabber finds on the pins, without any picture being made.
  virtual std::optional<VideoSignal> video_signal() { return std::nullopt; }
  VideoFaults video_faults;
  /// From power-on until the picture is as good as it gets.
  virtual Time settling_time() = 0;
  /// Whether the stimulus file drives more of the board than its inputs.
  virtual bool follows_stimulus() const { return false; }

  /// What to do so that the camera leaves a register at the user's value. Empty for a register that
  /// is meant to clear itself.
  virtual std::optional<std::string> overwrite_remedy(const Field& /*field*/) {
    return "turn off the control that writes it";
  }

  /// The two-way pins on which the board puts a level now. On a bus line, that level is 0.
  virtual PinMask two_way_outputs();
  PinMask open_drain_pins() const;

  virtual HostSerial* serial() { return nullptr; }
  virtual HostI2c* i2c() { return nullptr; }
  virtual HostSpi* spi() { return nullptr; }

  virtual EepromCells* eeprom() { return nullptr; }
  /// The EEPROM holds only part of what is being written to it.
  virtual bool storing() { return false; }

 protected:
  explicit Board(const sc_module_name& name);

  /// Wires take their bits from the top of the mask, and timelines theirs from the bottom.
  int next_wire_bit() { return --wire_bits_; }

  /// A pin that users set.
  Wire& add_input(InputPin& pin, bool pulled_high, std::string_view description);
  /// A pin that users set, but that reads as this bit of the timeline, because the chip may drive
  /// it.
  Wire& add_two_way(InputPin& pin, int bit, bool pulled_high, std::string_view description);
  /// A wire between two parts, which users read and trace.
  Wire& add_wire(std::string_view name, Direction direction, std::string_view description,
                 bool pulled_high = true);
  /// A bus line. Setting it to 0 holds it low.
  OpenDrainWire& add_open_drain(std::string_view name, std::string_view description);
  void add_outputs(EdgePlayer& player, std::span<const PinSpec> pins);

  struct SerialWires {
    Wire& to_device;
    Wire& to_host;
  };
  /// Joins a host's cable to the device's two data pins, which are also known as RXD and TXD.
  SerialWires add_serial(HostSerial& host, InputPin& input, OutputPin& output);

  /// Holds a pin low for a moment.
  void pulse_low(Wire& wire);
  bool pulsing() const { return pulsed_ != nullptr; }

  Names names_;

 private:
  struct OpenDrainLine : OpenDrainWire {
    OpenDrainLine(const char* name, int its_bit) : OpenDrainWire(name), bit(its_bit) {}
    /// By a part of the board, whether or not the user holds it too.
    bool pulled_low() const;

    int bit;
    bool held_low = false;
    sc_event changed;
  };

  Wire& make_wire(const PinSpec& spec);
  void add_pin(const PinSpec& spec, std::function<void(bool)> set);

  PinMonitor monitor_{"monitor"};
  std::deque<Wire> wires_;
  std::deque<OpenDrainLine> open_drain_lines_;
  int wire_bits_ = 64;
  Wire* pulsed_ = nullptr;
  sc_event pulse_over_;
};

}  // namespace camsim
