// A waveform file of any format, as a stream of changes of single wires.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "models/common/time.hpp"
#include "sim/base/files.hpp"
#include "sim/wave/readers/read_options.hpp"

namespace camsim::wave {

enum class Level : std::uint8_t { low, high, unknown, released };

/// "low", "high", "x" or "z".
std::string_view name_of(Level level);

/// Also takes VHDL's nine values.
std::optional<Level> level_of(char digit);

/// A vector gives one signal for each bit, "D[3]". Aliases share a wire.
struct Signal {
  /// The wire of a value (a string or a real) or of an event only toggles at each moment when it is
  /// given. `Reader::keep_values` gets what it was given.
  enum class Kind : std::uint8_t { logic, value, event };

  std::string path;  ///< With its scopes, "top.tg.HD".
  std::string name;
  int wire;
  Kind kind = Kind::logic;
};

struct Change {
  Time at;
  int wire;
  Level level;
};

struct Value {
  Time at;
  int wire;
  /// As VCD marks it, "sIDLE" or "r0.5", in one form for equal values. Empty for none.
  std::string text;

  static std::string of_real(double real);
  static std::string of_string(std::string_view letters);
  /// `mark` is 'b' for bits, or 'p' for a port's states and strengths.
  static std::string of_digits(char mark, std::string_view digits);
};

/// Something in the file that its signals do not show.
struct Omission {
  std::string path;  ///< Empty if it concerns them all.
  std::string what;
};

/// The scopes that are open while a dump declares its variables.
class Scopes {
 public:
  /// A scope without a name adds nothing to the path.
  void enter(std::string_view name);
  /// Does nothing at the top.
  void leave();
  /// "top.tg."
  const std::string& path() const { return path_; }

 private:
  std::string path_;
  std::vector<std::size_t> starts_;
};

class Reader {
 public:
  static constexpr int most_signals = 1 << 20;
  static constexpr int widest_vector = 1 << 16;
  static constexpr std::size_t most_bytes_of_names = 1 << 29;
  /// In a .sr or a .dsl file.
  static constexpr int most_channels = 1024;

  virtual ~Reader() = default;

  /// Appends the next changes, in time order. There may be none yet. Returns false once there are
  /// no more.
  virtual bool read(std::vector<Change>& changes) = 0;
  /// Lets `read` leave out the changes of all other wires. Call it before the first `read`.
  virtual void read_only(std::span<const int> /*wires*/) {}
  /// The share of the file that has been read, from 0 to 1.
  virtual double progress() const = 0;
  /// Whether the writer may have declared this value and left it out, as GHDL does in an FST.
  virtual bool may_lack_values(int /*wire*/) const { return false; }

  const Path& path() const { return path_; }
  const std::vector<Signal>& signals() const { return signals_; }
  int wire_count() const { return wire_count_; }
  /// A wire that `Edges` gives with high and low exchanged.
  int inverse_of(int wire) const { return (wire + wire_count_) % (2 * wire_count_); }
  /// What the file holds that its signals do not show. Reading may add to these.
  const std::vector<Omission>& omissions() const { return omissions_; }
  /// How far an edge may be from its true time.
  Time resolution() const;
  /// Whether that is so because edges were sampled or rounded. A simulator's times are exact.
  bool is_sampled() const { return !has_exact_times_ || clock_hertz_; }
  /// The rate at which a capture's samples are read. Empty for a file that has its own times.
  std::optional<double> sample_rate() const;
  /// The rate that such a capture states, which --rate may have overruled.
  std::optional<double> stated_rate() const { return stated_rate_; }
  /// Whether a channel is known to hold voltages.
  bool has_analogue() const { return has_analogue_; }
  /// Stands for the fractions of a picosecond that the times read so far have lost. It is 0 if
  /// they have lost none, and equal in two files that have lost the same.
  std::uint64_t rounding_hash() const { return rounding_hash_; }
  /// The last time read so far.
  Time end() const { return end_; }
  /// Whether the file shows what happens at `end` itself.
  bool includes_end() const { return includes_end_; }
  /// Whether its reals count only to 16 digits, all that a VCD of the same run may have.
  bool rounds_reals() const { return rounds_reals_; }
  /// The camera's clock, if the file states it.
  std::optional<double> clock_hertz() const { return clock_hertz_; }

  /// Has `read` append that wire's values to `values`, from which the caller takes them.
  void keep_values(int wire);
  std::deque<Value>& values() { return values_; }

  /// The signal that best fits a name or the tail of a path. Fails if different wires fit equally
  /// well.
  const Signal* find(std::string_view name) const { return find(name, all()); }
  const Signal* find(std::string_view name, std::span<const Signal* const> among) const;
  /// The signal that `find` gives. If there is none, it fails with the nearest name.
  const Signal& at(std::string_view name) const;
  [[noreturn]] void fail_to_find(std::string_view name) const;
  std::vector<const Signal*> all() const;

 protected:
  explicit Reader(Path path) : path_(std::move(path)) {}

  /// Declares "HD" or "D [7:0]" on `width` wires from `first_wire`, most significant first.
  /// `scope` ends in its separator.
  void declare(const std::string& scope, std::string_view reference, int width, int first_wire,
               Signal::Kind kind = Signal::Kind::logic);
  int allocate_wires(int width);
  /// For a capture whose times follow from its rate. Fails if neither it nor `options` have one.
  void count_in_samples(std::optional<double> stated, const ReadOptions& options);
  /// Needs `count_in_samples`. Fails beyond `longest_file`.
  Time time_of_sample(std::uint64_t number) const;
  void omit(std::string path, std::string what);
  bool keeps_values(int wire) const { return wire < std::ssize(kept_) && kept_[wire]; }
  /// Gives a value or an event at `end_`. `text` matters only if the wire `keeps_values`.
  void give_value(int wire, std::string text, std::vector<Change>& changes);

  Time resolution_{1};
  Time end_{};
  bool has_exact_times_ = false;
  std::uint64_t rounding_hash_ = 0;
  bool includes_end_ = false;
  bool rounds_reals_ = false;
  bool has_analogue_ = false;
  std::optional<double> clock_hertz_;

 private:
  struct Toggle {
    Time given = never;
    bool high = false;
  };

  Path path_;
  std::optional<double> stated_rate_;
  std::optional<ReadOptions> sampling_;  // Only for a capture that is counted in samples.
  std::vector<Signal> signals_;
  std::size_t bytes_of_names_ = 0;
  int wire_count_ = 0;
  std::vector<Omission> omissions_;
  std::vector<bool> kept_;
  std::deque<Value> values_;
  std::vector<Toggle> toggles_;
};

/// The indices of "D[7:0]" or "D[7..0]", and where its bracket opens.
struct BitRange {
  int left;
  int right;
  std::size_t start;

  static std::optional<BitRange> in(std::string_view reference);
  int width() const { return std::abs(left - right) + 1; }
};

/// The file's first bytes or else its extension choose the format; an unknown one means VCD.
std::unique_ptr<Reader> open_waveform(const Path& path, const ReadOptions& options = {});

/// Says in the log where --rate has overruled a file or a file --rate, and if `options` have
/// something that none of a command's `files` can use.
void report_use_of(const ReadOptions& options, std::initializer_list<const Reader*> files);

}  // namespace camsim::wave
