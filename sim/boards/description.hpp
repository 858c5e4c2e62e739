// All that camsim knows of a running board. A board fills one of these in, and the commands, the
// nodes, the lab and the Verilog module offer whatever it lists. Only `raster` and
// `supply.restart` are required.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "models/common/chip.hpp"
#include "models/common/eeprom_cells.hpp"
#include "models/common/registers.hpp"
#include "models/imaging/output/picture.hpp"
#include "sim/boards/drive/ccd_state.hpp"
#include "sim/boards/ports/host_i2c.hpp"
#include "sim/boards/ports/host_serial.hpp"
#include "sim/boards/ports/host_spi.hpp"
#include "sim/boards/ports/protocol.hpp"
#include "sim/boards/ports/video_signal.hpp"

namespace camsim {

/// One of a board's pins, as `Board::pin` returns it.
struct BoardPin {
  std::string name;
  int bit;  ///< Its place in the board's samples.
};

/// What some of the pins mean, whatever the datasheet calls them.
struct PinRoles {
  /// Falls once in each line. Timing charts number their lines by it.
  std::optional<BoardPin> line_sync = {};
  /// Has one pulse in each field.
  std::optional<BoardPin> field_sync = {};
  /// Leaves the level that it has at the start of a frame only in the lines that carry the picture.
  /// The lab finds the picture's rows by it.
  std::optional<BoardPin> active_video = {};
  /// Digital video, from its least significant bit. The lab shows these pins as one number.
  std::vector<BoardPin> video_data = {};
  /// If this is given, `video_data` is one vector port of this name in the Verilog module.
  std::string video_data_port = {};
  /// General-purpose inputs that the datasheet numbers. They are the first lines of the GPIO chip.
  std::vector<BoardPin> ports = {};
  /// Returns the outputs that are in high impedance now, which samples show as high. It is asked
  /// while samples are being handed over, and answers for those: it must not catch up.
  std::function<PinMask()> released = {};
  /// Returns the pins of `Board::add_two_way` on which the board puts a level now.
  std::function<PinMask()> two_way_outputs = {};
};

/// A serial port, as `Board::add_serial` returns it. Hosts get a terminal, TCP and RFC 2217.
struct SerialBus {
  /// The modem lines, by the names that they have at the host's end of the cable.
  struct Handshake {
    BoardPin dtr, rts;  ///< Inputs of the board.
    BoardPin dsr, cts;  ///< Outputs of the board.
  };

  HostSerial* host;
  BoardPin to_device;
  BoardPin to_host;
  /// Without these, the host's cable loops DTR back to DSR, and RTS to CTS.
  std::optional<Handshake> handshake = {};
};

/// An I2C bus, as `Board::add_i2c` returns it. Hosts get /dev/i2c-N.
struct I2cBus {
  HostI2c* host;
  BoardPin clock;
  BoardPin data;
};

/// The pins of a clocked serial port, by which `decode` finds it in a capture.
struct SpiPins {
  BoardPin select, clock, to_device, to_host;
};

/// The links on which a host talks to the board. Each brings its `fault.*` settings with it.
struct Buses {
  std::optional<SerialBus> serial = {};
  std::optional<I2cBus> i2c = {};
  /// Hosts get /dev/spidevN.0.
  HostSpi* spi = nullptr;
  /// Whether the host's GPIO lines and its frame grabber share one cable with these links, as on a
  /// sensor module. Then `fault.unplugged` cuts them too.
  bool one_cable = false;
  std::optional<SpiPins> spi_pins = {};
  /// For `decode` and `fit`. It must last as long as the board.
  const Protocol* protocol = nullptr;
};

/// Pictures, for `capture`, `--video`, /dev/videoN and the lab.
struct Video {
  /// The board publishes each frame here once the frame is whole.
  imaging::VideoOutput* output;
  /// Returns what a frame grabber finds on the pins now, without any picture being made.
  std::function<VideoSignal()> signal;
  /// The `imaging::VideoForm` bits that the board fills in when they are wanted.
  int forms = imaging::planes_form;
  /// Returns the time from power-on until exposure and white balance have settled. None by default.
  std::function<Time()> settling_time = {};
};

/// An EEPROM, which `--eeprom` keeps in a file.
struct Storage {
  EepromCells* cells;
  /// Returns whether the cells hold only a part of what is being written. The file waits for that.
  std::function<bool()> writing = {};
};

/// Power and reset.
struct Supply {
  /// Starts a reset, or switches the board off and on. `reset` calls it, and so does the supply's
  /// return after a cut, unless `power` is given.
  std::function<void()> restart;
  /// Returns whether power-on has finished, so that a host may talk. Without this, it has at once.
  std::function<bool()> ready = {};
  /// Stops the chips as the supply is cut, and starts them as it returns. Without this they run on
  /// meanwhile, cut off from the pins, the video, the EEPROM and the log.
  std::function<void(bool on)> power = {};
};

/// An oscillator that a Verilog bench or libcamsim may replace with a clock of its own.
struct Oscillator {
  std::string pin;       ///< The name of the module's clock input, which is no pin of the board's.
  int edges_that_count;  ///< In each cycle: 1 for the rise alone, 2 for the fall too.
  double lowest_hertz;
  double highest_hertz;
  /// Returns the frequency at which the board runs now.
  std::function<Frequency()> in_use;
  /// Changes the frequency: at once at time 0, and otherwise from the next frame.
  std::function<void(std::int64_t hertz)> fit;
};

/// A number that users can read, and that `describe` explains with `description`.
struct Probe {
  std::string description;
  std::function<double()> read;
};

/// The probes that the lab and the timing charts read. Users know each by its member's name.
struct Probes {
  std::optional<Probe> exposure = {};  ///< In seconds.
  std::optional<Probe> gain = {};      ///< In dB.
  std::optional<Probe> field = {};     ///< Counts the fields.
  std::optional<Probe> line = {};      ///< The line of the frame, from 1.
};

/// A way into a board whose pins are all wires, for edges that are too many for the kernel. It is
/// taken only while nothing watches the pins and nothing else is due. Masks have the board's bits.
struct Bypass {
  /// Gives the inputs in `pins` their `levels` at a time later than `now()`, and returns true; or
  /// does nothing and returns false, and the change then goes through the wires. It may report, but
  /// must leave wires, events and the video alone.
  std::function<bool(Time at, PinMask pins, PinMask levels)> follow;
  /// Returns the levels that all pins have after that.
  std::function<PinMask()> levels;
  /// Writes those levels to the wires, once the kernel has reached the last such change.
  std::function<void()> update_wires;
};

/// For a board that has no pulses of its own, and does only what its inputs make it do.
struct Driven {
  /// Is told at power-on which inputs a stimulus drives, if there is one.
  std::function<void(const std::vector<std::string>& pins)> connect;
  /// The pulses have ended: publishes what there is of a frame. Returns why there has never been
  /// one, or an empty text.
  std::function<std::string()> finish;
  std::optional<Bypass> bypass = {};
};

struct BoardDescription {
  /// The chip that is named in reports which come from the board's other parts.
  const Chip* main_chip = nullptr;
  /// Returns the present clock, line and frame, which give times such as "2 fields" their length.
  std::function<Raster()> raster;
  Supply supply;
  PinRoles pins = {};
  Buses buses = {};
  std::optional<Video> video = {};
  std::optional<Storage> storage = {};
  std::optional<Oscillator> oscillator = {};
  Probes probes = {};
  /// Returns the CCD as it is now, so that the lab can show its charge; or nothing while the
  /// board's own pulses drive none.
  std::function<std::optional<CcdState>()> ccd = {};
  /// For a board that works its pictures out only when asked: publishes all that is due by now.
  std::function<void()> catch_up = {};
  /// Returns what a user can do when the camera's firmware at once overwrites a register that the
  /// user has set; or nothing for a register that is meant to clear itself.
  std::function<std::optional<std::string>(const Field&)> overwrite_remedy = {};
  std::optional<Driven> driven = {};
  std::function<std::vector<Figure>()> figures = {};
};

}  // namespace camsim
