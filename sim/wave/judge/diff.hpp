// Compares two waveform files in one pass, and says in the raster's terms what moved.
#pragma once

#include <optional>

#include "sim/base/duration.hpp"
#include "sim/wave/judge/pairing.hpp"
#include "sim/wave/judge/pin_diff.hpp"

namespace camsim::wave {

struct DiffOptions {
  /// By default 0, or one tick of the coarser file if they are aligned or their ticks differ.
  std::optional<Duration> tolerance;
  std::vector<Mapping> map;
  /// "VD" or "VD:fall", or "VD:rise": each file's first such edge becomes its time 0.
  std::string align;
  /// One file may end before the other. Aligning implies it.
  bool overlap_only = false;
};

struct DiffResult {
  struct Pin {
    std::string name;
    std::vector<Finding> findings;
    Tick others;
  };

  Pairing pairing;
  std::vector<Pin> differing;  ///< In the order in which they first differ.
  Locator locator;
  Time slack{};
  Time origins[2]{};
  Time compared{};
  Tick edges = 0;
  /// Set if one file ends while the other still has edges, and that counts as a difference.
  std::string early_end;

  bool same() const { return differing.empty() && early_end.empty(); }
  /// "XSUB rises 1 clock late from field 2, line 14; 212 times", and so on.
  std::vector<std::string> describe() const;
};

DiffResult diff(const Path& first, const Path& second, const DiffOptions& options);

}  // namespace camsim::wave
