// Compares two waveform files in one pass, and says in the raster's terms what moved.
#pragma once

#include <optional>

#include "sim/wave/diff/pairing.hpp"
#include "sim/wave/diff/pin_diff.hpp"
#include "sim/wave/diff/value_diff.hpp"

namespace camsim::wave {

struct DiffOptions {
  /// By default 0, or one tick of the coarser file if they are aligned or their ticks differ.
  std::optional<Duration> tolerance;
  Request request = {};
  /// "VD" or "VD:fall", or "VD:rise": each file's first such edge becomes its time 0.
  std::string align = {};
  /// One file may end before the other. Aligning implies it.
  bool overlap_only = false;
};

struct DiffResult {
  struct Pin {
    std::string name;
    std::size_t pair;  ///< An index of `pairing.pairs`.
    /// A pin has these, and anything else has `value`.
    std::vector<Finding> findings = {};
    Tick others = 0;
    ValueFinding value = {};

    const Place& first() const { return findings.empty() ? value.first : findings.front().first; }
  };

  std::shared_ptr<const Reader> files[2];  ///< Which `pairing` points into.
  Pairing pairing;
  Locator locator;
  std::vector<Pin> differing = {};  ///< In the order in which they first differ.
  Time slack{};
  Time tolerance{};
  Time origins[2]{};
  /// What was compared, counted from the origins.
  Time start{};
  Time end{};
  Tick edges = 0;
  /// Set if one file ends while the other still has edges, and that counts as a difference.
  std::string early_end = {};

  bool same() const { return differing.empty() && early_end.empty(); }

  // In diff_report.cpp.
  /// "XSUB rises 1 clock late from field 2, line 14; 212 times", and so on.
  std::vector<std::string> describe() const;
  std::vector<std::string> describe(const Pin& pin) const;
  /// "3 pins and 1 value over 20 ns"
  std::string compared() const;
  /// "not compared: 2 only in a.vcd", or empty.
  std::string not_compared() const;
  /// The names behind those counts, and the pairs that the user may want to look at.
  std::vector<std::string> notes() const;
};

DiffResult diff(const Path& first, const Path& second, const DiffOptions& options);

}  // namespace camsim::wave
