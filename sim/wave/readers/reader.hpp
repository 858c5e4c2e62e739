// A waveform file of any format, as a stream of changes of single wires.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/common/time.hpp"
#include "sim/base/files.hpp"

namespace camsim::wave {

enum class Level : std::uint8_t { low, high, unknown, released };

/// A vector gives one signal for each bit, "D[3]". Aliases share a wire.
struct Signal {
  std::string path;  ///< With its scopes, "top.tg.HD".
  std::string name;
  int wire;
};

struct Change {
  Time at;
  int wire;
  Level level;
};

class Reader {
 public:
  static constexpr int most_signals = 1 << 20;
  static constexpr int widest_vector = 1 << 16;

  virtual ~Reader() = default;

  /// Appends the next changes, in time order. Returns false once there are no more.
  virtual bool read(std::vector<Change>& changes) = 0;
  /// From 0 to 1.
  virtual double progress() const = 0;

  const Path& path() const { return path_; }
  const std::vector<Signal>& signals() const { return signals_; }
  int wire_count() const { return wire_count_; }
  /// How far an edge may be from its true time.
  Time resolution() const { return resolution_; }
  /// The last time read so far.
  Time end() const { return end_; }
  /// The camera's clock, if the file states it.
  std::optional<double> clock_hertz() const { return clock_hertz_; }

  /// By name or by the tail of a path, whatever the case; D3 finds D[3]. Of several, the one
  /// nearest the top. Fails if that leaves different wires.
  const Signal* find(std::string_view name) const;
  /// Likewise, but fails with the nearest name.
  const Signal& at(std::string_view name) const;

 protected:
  explicit Reader(Path path) : path_(std::move(path)) {}

  /// Declares "HD" or "D [7:0]" on `width` wires from `first_wire`, most significant first.
  void declare(const std::string& scope, std::string_view reference, int width, int first_wire);
  int allocate_wires(int width);
  void rename(Path path) { path_ = std::move(path); }

  Time resolution_{1};
  Time end_{};
  std::optional<double> clock_hertz_;

 private:
  Path path_;
  std::vector<Signal> signals_;
  int wire_count_ = 0;
};

/// What `find` compares: lower case, without brackets.
std::string matching_key(std::string_view name);

/// The extension chooses the format; an unknown one means VCD.
std::unique_ptr<Reader> open_waveform(const Path& path);

}  // namespace camsim::wave
