// A capture of a real bus in any format, as a stream of bytes, transfers and frames.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "models/common/uart.hpp"
#include "sim/wave/judge/request.hpp"

namespace camsim::traffic {

enum class Side { host, device };

struct SerialByte {
  Side from;
  Byte value;
  Uart::Damage damage = Uart::Damage::none;
  /// Empty if the capture does not tell. A rate within 2 % of a usual one is given as that.
  std::optional<int> baud = {};
};

/// From a start to the stop.
struct I2cTraffic {
  struct Message {
    int address;
    bool read;
    bool answered;  ///< A device acknowledged the address.
    Bytes data = {};
    /// The first written byte that was not acknowledged.
    std::optional<std::size_t> refused = {};
  };

  std::vector<Message> messages;  ///< At least one.
  /// The lowest rate of SCL within a byte that the samples allow. Empty if there are no samples.
  std::optional<int> hertz = {};
};

/// From the fall of the chip select to its rise.
struct SpiFrame {
  Bytes sent;
  Bytes received;  ///< As many as were sent, or none if the capture lacks that pin.
  /// The lowest rate of the clock within a byte that the samples allow.
  std::optional<int> hertz = {};
};

/// Each pin that the capture has begins with one of these, at time 0.
struct PinChange {
  std::size_t pin;  ///< Its place in `Wiring::others`.
  bool high;
};

struct Event {
  Time at;   ///< Of the start bit, start condition or select, from the start of the capture.
  Time end;  ///< Of the stop bit, stop condition or select. It is `at` if that is not known.
  std::variant<SerialByte, I2cTraffic, SpiFrame, PinChange> what;
};

/// What to look for in a capture. A pin has all the names that the board gives it, its own first.
struct Wiring {
  using Pin = std::vector<std::string>;

  struct Serial {
    Pin to_device, to_host;
    int usual_baud;  ///< For as long as the capture shows no other.
  };
  struct I2c {
    Pin clock, data;
  };
  /// Least significant bit first, taken as the clock rises, while the select is low.
  struct Spi {
    Pin select, clock, to_device, to_host;
  };

  std::optional<Serial> serial = {};
  std::optional<I2c> i2c = {};
  /// It may share its data pins with `serial`. A capture in which its select moves is of this bus.
  std::optional<Spi> spi = {};
  /// Pins whose levels are wanted, if a waveform has them.
  std::vector<Pin> others = {};
};

/// What the user says of a capture.
struct CaptureOptions {
  wave::Request request = {};  ///< Its `map` and `reading` count.
  std::optional<int> baud = {};
  UartWord word = {};
  /// In strace's output: the path or the number of the descriptor that is the camera's.
  std::string device = {};
  /// Pulses shorter than this are glitches. By default that follows from the rate of the bus.
  std::optional<Time> glitch = {};
};

class Capture {
 public:
  enum class Bus { none, serial, i2c, spi };
  enum class Timing {
    none,   ///< Only the order is known, and all times are 0.
    calls,  ///< The times are those of a program's calls, and not of the wires.
    wires,
  };

  virtual ~Capture() = default;

  /// Returns the events in the order of `at`, and nothing at the end. Memory does not grow with
  /// the file. A transfer or frame that either end of the capture cuts off is left out.
  virtual std::optional<Event> next() = 0;

  /// It is `none` for a waveform that has only `Wiring::others`.
  virtual Bus bus() const = 0;
  virtual Timing timing() const = 0;
  /// Whether the file has the levels of pins, and not only bytes.
  virtual bool is_waveform() const { return false; }
  /// How far a time may be from the truth, the error of the analyser's clock apart.
  virtual Time resolution() const = 0;
  /// The last time read so far; once `next` has given nothing, the end of the capture.
  virtual Time end() const = 0;
  /// What the user should know of what has been read so far: a baud rate, glitches that were taken
  /// out, a side that is missing, lines that were passed over. Each is a sentence without its stop.
  virtual std::vector<std::string> notes() const = 0;

  /// If the capture has the edges of an I2C bus, this gets the levels after each one, without the
  /// glitches, and no later than `next` gives their transfer. It starts at the first start
  /// condition. Where both lines move in one sample, SDA is made to move while SCL is low;
  /// but both falling after a stop are a start.
  std::function<void(Time at, bool scl, bool sda)> on_i2c_edge;
};

/// Opens waveforms, the decoded exports of Saleae and sigrok, strace's output and plain logs, which
/// it knows by their content. Two files are the two sides of one serial link, the host's first.
/// Fails if the capture has nothing of `wiring`.
std::unique_ptr<Capture> open_capture(const std::vector<Path>& files, const Wiring& wiring,
                                      const CaptureOptions& options);

}  // namespace camsim::traffic
