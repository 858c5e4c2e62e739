// The stages in a row, with the line delays between them and the detectors behind them.
#pragma once

#include <array>

#include "models/imaging/picture.hpp"
#include "models/mb86s02/geometry.hpp"
#include "models/mb86s02/stages.hpp"

namespace camsim::mb86s02 {

/// What the control loops know of a frame.
struct Statistics {
  struct Chroma {
    int blue = 0;  ///< Sums of B-Y and R-Y.
    int red = 0;
    int pixels = 0;
  };

  int luma = 0;
  int luma_pixels = 0;
  Chroma whitish;
  Chroma all;
  std::array<int, frame_lines> line_sums{};  ///< Straight from the ADC.
};

class Processor {
 public:
  /// `registers` must not change during a frame.
  explicit Processor(const Registers& registers) : registers_(registers) {}

  /// Gives the picture its size.
  void begin_frame(WhiteBalance balance, imaging::Picture& picture);

  ByteLine& input() { return codes_; }

  /// Takes `input` as this line of the scan, and finishes the one `pipeline_delay` before it.
  void run_line(int line, imaging::Picture& picture);

  const Statistics& statistics() const { return statistics_; }

 private:
  bool is_red_row(int line) const { return (line % 2 == 0) != registers_.is("MD1.FLIP"); }
  void detect(int line);
  void put_out(int line, imaging::Picture& picture);
  void gather_window(const Byte* from, Byte* to) const;

  const Registers& registers_;
  WhiteBalance balance_;
  GammaTable gamma_{};
  Window window_{}, agc_window_{}, awb_window_{};

  ByteLine codes_{array_width};
  ByteLine filtered_{array_width};
  std::array<ByteLine, 3> levelled_{codes_, codes_, codes_};
  ColourLine rgb_{array_width};
  std::array<ColourLine, 3> corrected_{rgb_, rgb_, rgb_};
  ColourLine encoded_{array_width};
  std::array<ColourLine, 2> windowed_{ColourLine(512), ColourLine(512)};
  Statistics statistics_;
};

}  // namespace camsim::mb86s02
