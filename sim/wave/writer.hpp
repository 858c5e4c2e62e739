// Waveform files written from a board's samples.
#pragma once

#include <memory>
#include <string>

#include "models/common/pins.hpp"
#include "sim/base/files.hpp"

namespace camsim::wave {

struct Layout {
  struct Pin {
    std::string name;
    int bit;
  };

  std::string title;
  std::vector<Pin> pins;
  Time origin{};  ///< The simulated time that the file calls 0.
  Time timescale = 1ns;
  double clock_hertz = 0;

  PinMask mask() const;
};

class Writer : public SampleSink {
 public:
  /// Closes the file, which appears under its name only now.
  virtual void finish(Time end) = 0;
};

/// The extension chooses the format.
std::unique_ptr<Writer> create_waveform(const Path& path, const Layout& layout);

/// 1, 10 or 100 of ps, ns, us or ms.
Time parse_timescale(std::string_view text);

}  // namespace camsim::wave
