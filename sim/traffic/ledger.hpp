// What a capture has shown of the camera's registers so far, and so which differences count.
#pragma once

#include <unordered_map>

#include "sim/traffic/played_model.hpp"

namespace camsim::traffic {

class Ledger {
 public:
  /// `untouched`: the camera was as the model is at power-on. A write shows within `write_lag`.
  /// One from before the capture may still do so until `settled_at`.
  Ledger(bool untouched, Time write_lag, Time settled_at)
      : untouched_(untouched), write_lag_(write_lag), settled_at_(settled_at) {}

  struct Verdict {
    Excuse excuse = Excuse::none;
    /// The camera's value was unknown, and is to be the model's from now on.
    bool is_news = false;
    /// The host has not changed it, so it may be the camera's default.
    bool is_original = false;
  };
  /// Takes a value that both have given. The verdict's excuse applies if they differ.
  Verdict read(const Answer::Value& value, int ours, int theirs, Time at, bool busy);
  /// Takes a write, which each of the two may have carried out or not.
  void write(const Exchange* ours, const Exchange* theirs, Time at);
  /// Takes cells that both have stored, or else that only one may have.
  void store(const std::vector<StoredCell>& cells, bool by_both);
  /// Forgets the values of registers that the camera changes by itself.
  void unsettle(std::span<const Field* const> fields);
  /// Forgets all values and writes, after a reset.
  void restart();

  /// Returns whether the camera's register is known to equal the model's.
  bool knows(const std::string& name) const;
  /// Returns what the model's register holds, if that is known without reading it.
  std::optional<int> our_value(const Answer::Value& value) const;
  bool is_untouched() const { return untouched_; }

 private:
  struct Record {
    std::optional<int> ours, theirs;
    bool written = false;
    bool restless = false;  ///< Since the last write, or else ever if no value is known.
    bool was_restless = false;
    Time written_at = {};
    /// The values that a read may still give; an empty one is unknown.
    std::vector<std::optional<int>> replaced = {};
  };

  void forget_values();
  bool lags(std::optional<Time> written_at, Time at) const;

  bool untouched_;
  Time write_lag_;
  Time settled_at_;
  std::unordered_map<std::string, Record> records_;
  std::optional<Time> last_write_;
};

}  // namespace camsim::traffic
