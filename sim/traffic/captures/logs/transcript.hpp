// What the readers of all the text formats write into.
#pragma once

#include <map>

#include "sim/traffic/captures/i2c_assembly.hpp"
#include "sim/traffic/captures/logs/radix.hpp"
#include "sim/traffic/captures/tally.hpp"
#include "sim/wave/readers/csv_cells.hpp"

namespace camsim::traffic {

/// Where time 0 is, for both files of a capture.
struct TimeBase {
  std::optional<wave::Stamp> first_date;
  std::optional<Time> origin;
};

struct LogContext {
  Wiring wiring;
  CaptureOptions options;
  std::optional<Side> side = {};  ///< If the file has only that side of a serial link.
  std::shared_ptr<TimeBase> base = std::make_shared<TimeBase>();
};

/// What an export does not state, but its lines give away. So the head of a file is read twice:
/// once as a rehearsal that fills this in, and then for its events.
struct Survey {
  Radix radix;
  /// The decoders of serial lines. Each has several names, the fullest first.
  std::vector<std::vector<std::string>> serial_channels;
  bool has_address_above_7_bits = false;
  bool has_address_without_direction = false;  ///< Its last bit is not that of the direction.
  bool has_reads = false;
  bool has_writes = false;
  bool has_i2c_starts = false;
  bool has_i2c_stops = false;
  bool has_serial_values = false;
  bool has_spi_select = false;
  bool has_long_spi_frame = false;
  std::optional<double> sample_rate;
  Time shortest_spi_step = never;
};

class Transcript {
 public:
  Transcript(const LogContext& its_context, Survey& its_survey, bool rehearses)
      : context(its_context), survey(its_survey), is_rehearsal(rehearses) {}

  /// A cell of seconds, or an ISO 8601 date.
  Time time_in(std::string_view cell);
  /// `is_date` says that 0 is not the start of the capture.
  Time time_of(wave::Stamp stamp, bool is_date);
  Byte byte_in(std::string_view text, Radix::Dialect dialect) {
    return survey.radix.byte_in(text, dialect, is_rehearsal);
  }

  /// Events may come somewhat out of order.
  void add(Event event);
  /// For the byte of a decoder with these `names`, for which --map must give the side.
  void add_serial(const std::vector<std::string>& names, Time at, Time until, SerialByte byte);
  /// For an `address` that is printed with 7 bits or with 8.
  void add_i2c_address(Time at, int address, bool read);
  void add_i2c_data(Byte value);
  void stop_i2c(Time at);
  /// Call it after the last line.
  void finish();

  /// Notes this once.
  void note(const std::string& text);
  /// Counts a line for the note "WHAT: 3, the first on line 7".
  void pass_over(std::string_view what);
  Notes notes() const;

  /// Whether so much waits that the earliest event should be taken.
  bool is_full() const;
  std::optional<Event> take_earliest();
  std::optional<Time> earliest() const;
  /// The times from each event that waits to the next.
  std::vector<Time> intervals() const;

  const LogContext& context;
  Survey& survey;
  const bool is_rehearsal;
  I2cAssembly i2c;

  Capture::Bus bus = Capture::Bus::none;
  Capture::Timing timing = Capture::Timing::none;
  /// If it is empty, the times themselves must show it.
  std::optional<Time> resolution;
  Time end = Time::min();
  bool has_dates = false;
  std::size_t line = 0;

 private:
  struct Passed {
    std::size_t count;
    std::size_t first_line;
  };

  bool accepts(const Event& event);
  std::optional<Side> side_of(const std::vector<std::string>& names) const;

  std::multimap<Time, Event> waiting_;
  std::size_t waiting_bytes_ = 0;
  Time last_taken_ = Time::min();
  std::map<std::string, std::optional<Side>> sides_;
  bool has_side_[2] = {};
  Notes notes_;
  std::map<std::string, Passed, std::less<>> passed_;
};

/// One text format. It throws InputError without the file and the line.
class LogReader {
 public:
  virtual ~LogReader() = default;
  virtual void read(std::string_view line) = 0;
  /// Is called after the last line.
  virtual void finish() {}
};

using LogMaker = std::unique_ptr<LogReader> (*)(Transcript&);

/// The `LogMaker` of a class.
template <typename Reader>
std::unique_ptr<LogReader> make_log_reader(Transcript& transcript) {
  return std::make_unique<Reader>(transcript);
}

/// Fails if `seconds` is more than 30 days from 0.
Time time_in_log(double seconds);

}  // namespace camsim::traffic
