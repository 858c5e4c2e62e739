// The stages in a row, with the line delays between them and the detectors behind them.
#pragma once

#include <array>

#include "models/mb86s02/detectors.hpp"
#include "models/mb86s02/output_stage.hpp"

namespace camsim::mb86s02 {

class Processor {
 public:
  /// `registers` must not change during a frame.
  explicit Processor(const Registers& registers) : registers_(registers) {}

  /// Gives the picture its size.
  void begin_frame(WhiteBalance balance, imaging::Picture& picture);

  ByteLine& input() { return codes_; }

  /// Takes `input` as this line of the scan, and finishes the one `pipeline_delay` before it.
  void run_line(int line, imaging::Picture& picture);

  const Statistics& statistics() const { return detectors_.statistics(); }

 private:
  bool is_red_row(int line) const {
    return ((first_row_ + line) % 2 == 0) != registers_.is("MD1.FLIP");
  }
  void follow_gamma_registers();

  const Registers& registers_;
  WhiteBalance balance_;
  int first_row_ = 0;
  GammaTable gamma_{};
  Bytes gamma_registers_;  // Those from which the table was made.

  ByteLine codes_{array_width};
  ByteLine filtered_{array_width};
  std::array<ByteLine, 3> levelled_{codes_, codes_, codes_};
  ColourLine rgb_{array_width};
  std::array<ColourLine, 3> corrected_{rgb_, rgb_, rgb_};
  ColourLine encoded_{array_width};
  Detectors detectors_;
  OutputStage output_;
};

}  // namespace camsim::mb86s02
