// Compares two waveform files, and says in the raster's terms what moved.
#pragma once

#include <optional>

#include "sim/wave/diff/drift.hpp"
#include "sim/wave/diff/pairing.hpp"
#include "sim/wave/diff/value_diff.hpp"

namespace camsim::wave {

struct DiffOptions {
  /// How far an edge may move. By default, only as far as the files' ticks account for.
  std::optional<Duration> tolerance;
  Request request = {};
  /// "VD" or "VD:fall", or "VD:rise": each file's first such edge becomes its time 0. If the files
  /// begin in different fields of a frame, one of them takes its second; and one that was
  /// triggered by the edge takes its start.
  std::string align = {};
  /// One file may end before the other. Aligning implies it.
  bool overlap_only = false;
  /// Find and allow for an error of the second file's clock, up to this many seconds a second.
  std::optional<double> drift = {};
  /// A pulse of no width that only one file has is a difference.
  bool compare_glitches = false;
};

struct DiffResult {
  /// How one signal differs.
  struct Pin {
    std::string name;
    std::size_t pair;  ///< An index of `pairing.pairs`.
    /// A pin has `findings` and a count of `others`; a value or an event has `value`.
    std::vector<Finding> findings = {};
    Tick others = 0;
    ValueFinding value = {};

    const Place& first() const { return findings.empty() ? value.first : findings.front().first; }
    /// How often it differs, in all ways together.
    Tick count() const {
      Tick sum = others + value.count;
      for (const Finding& finding : findings) sum += finding.count;
      return sum;
    }
  };

  std::shared_ptr<const Reader> files[2];  ///< `pairing` points into these.
  Pairing pairing;
  Locator locator;
  std::vector<Pin> differing = {};  ///< In the order in which they first differ.
  /// The pulses of no width that only one file has, unless they count as differences.
  std::vector<Pin> glitches = {};
  /// The signals with an edge whose partner may lie before the other file's start or after its end.
  std::vector<std::string> unjudged_at_ends = {};
  Time slack{};  ///< Lengths within this of each other count as the same in the report.
  Time tolerance{};
  /// The time of the aligning edge in each file, if they are aligned.
  std::optional<std::array<Time, 2>> aligned_at = {};
  std::optional<Drift> drift = {};
  /// What to take from each file's own times to get the times of this result. Under drift, that
  /// holds around the first difference.
  Time origins[2]{};
  /// The stretch that was compared.
  Time start{};
  Time end{};
  Tick edges = 0;
  /// Set if one file ends while the other still has edges, and that counts as a difference.
  std::string early_end = {};
  /// What the user should know of how the files' starts and ends were matched.
  std::vector<std::string> remarks = {};
  /// What weakens the verdict, but is to be expected of sound files and so is no gap.
  std::vector<std::string> caveats = {};

  bool same() const {
    return differing.empty() && early_end.empty() && !(drift && drift->is_past_bound());
  }

  // In diff_report.cpp.
  /// A line for each difference: "XSUB rises 1 clock late from field 2, line 14; 212 times".
  std::vector<std::string> describe() const;
  std::vector<std::string> describe(const Pin& pin) const;
  /// "the clock of b.sr runs 50.0 ppm fast, which is allowed for". Empty without `drift`.
  std::string describe_drift() const;
  /// "1 low pulse of no width on HD at 15 ns, only in b.vcd", for one of the `glitches`.
  std::string describe_glitch(const Pin& pin, const Finding& finding) const;
  /// "3 pins and 1 value over 20 ns"
  std::string compared() const;
  /// "not compared: 2 only in a.vcd", or empty.
  std::string not_compared() const;
  /// The names behind those counts, and all else that the user may want to look at.
  std::vector<std::string> notes() const;
};

/// Reads each file once; but again to find a drift, or if aligned files differ.
DiffResult diff(const Path& first, const Path& second, const DiffOptions& options);

}  // namespace camsim::wave
