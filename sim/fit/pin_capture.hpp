// An analyser's capture of a board's pins, as trains of edges. Times are in the analyser's seconds,
// from the start of the stretch that counts.
#pragma once

#include "sim/fit/experiments.hpp"
#include "sim/wave/judge/request.hpp"

namespace camsim::fit {

struct PinCapture {
  struct Channel {
    bool present = false;
    bool starts_high = false;
    double length = 0;  ///< Of what has been kept.
    int glitches = 0;   ///< They have been taken out.
  };

  /// The edges of more frames, or of more lines of a pixel-rate pin, would tell no more; and a
  /// clock's error is steady only for so long.
  static constexpr int most_frames = 8;
  static constexpr int most_pixel_lines = 64;

  /// Fails if the file has none of the board's pins.
  static PinCapture read(const Path& path, const wave::Request& request, const Experiments& model);

  std::size_t edge_count(std::size_t pin) const;

  std::vector<Channel> channels;            ///< One for each pin of the model.
  std::vector<std::vector<double>> trains;  ///< See `train_of`.
  double start = 0;                         ///< In the file's own time.
  double length = 0;
  bool is_cut_short = false;
  /// An edge is seen up to this long after it came.
  double sample_period = 0;
  /// The file's times are rounded to this.
  double tick = 0;
  /// A pulse up to this long is a glitch, unless the pin has such pulses in most lines.
  double longest_glitch = 0;
  /// The file's signals that are no pin of the board.
  std::vector<std::string> strangers;
};

}  // namespace camsim::fit
