// Waveform files written from a board's samples.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/common/pins.hpp"
#include "sim/base/files.hpp"

namespace camsim::wave {

struct Layout {
  struct Pin {
    std::string name;
    int bit;
  };

  /// What a chart needs to number the lines.
  struct Ruler {
    int hd_bit;
    int first_line;
    int lines_per_frame;
  };

  std::string title;
  std::vector<Pin> pins;
  Time origin{};  ///< The simulated time that the file calls 0.
  Time timescale = 1ns;
  double clock_hertz = 0;

  std::optional<Ruler> ruler;
  /// If given, the pins to write as z in the samples that are being taken.
  std::function<PinMask()> released;
  /// The names of analogue signals, which follow the pins as real numbers.
  std::vector<std::string> voltages = {};

  /// The pins that the file shows.
  PinMask shown() const;
  /// The pins that a writer has to be given.
  PinMask mask() const;
};

class Writer : public SampleSink {
 public:
  /// Closes the file, which appears under its name only now.
  virtual void finish(Time end) = 0;
  /// Takes a value for one of `Layout::voltages`, in time order with the samples.
  virtual void take_voltage(Time /*at*/, std::size_t /*index*/, double /*volts*/) {}
};

/// For formats that take one moment at a time: samples that round to one tick become one.
class MomentWriter : public Writer {
 public:
  void take(std::span<const Sample> samples) final;
  void take_voltage(Time at, std::size_t index, double volts) final;
  void finish(Time end) final;

 protected:
  MomentWriter(const Layout& layout, Time tick);

  /// At the first moment, all pins have changed.
  virtual void write_moment(Tick tick, PinMask levels, PinMask changed) = 0;
  /// Adds to the moment that was written last.
  virtual void write_voltage(std::size_t /*index*/, double /*volts*/) {}
  virtual void close(Tick end) = 0;
  PinMask released() const { return released_; }
  /// '0', '1' or 'z', in the moment that is being written.
  char symbol_of(int bit) const {
    return is_high(released_, bit) ? 'z' : is_high(levels_, bit) ? '1' : '0';
  }

 private:
  Tick tick_of(Time time) const { return (time - origin_ + tick_length_ / 2) / tick_length_; }
  void end_moment();

  Time origin_;
  Time tick_length_;
  PinMask mask_;
  Tick tick_ = 0;
  PinMask levels_ = 0;
  std::optional<PinMask> written_;
  std::function<PinMask()> ask_released_;
  PinMask released_ = 0;
  PinMask written_released_ = 0;
  std::vector<double> volts_;
  std::vector<double> written_volts_;  // Empty before the first moment.
};

/// Writes one of our own traces again, in another format.
void convert(const Path& from, const Path& to);

/// The extension chooses the format.
std::unique_ptr<Writer> create_waveform(const Path& path, const Layout& layout);

/// Fails unless the file's format has a z.
void require_tristate_format(const Path& path);

/// 1, 10 or 100 of ps, ns, us or ms.
Time parse_timescale(std::string_view text);

}  // namespace camsim::wave
