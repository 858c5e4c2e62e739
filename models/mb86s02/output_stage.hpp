// From encoded lines to the picture: the window, the mirror, QCIF, 4:2:2 and the limits.
#pragma once

#include <array>

#include "models/imaging/output/picture.hpp"
#include "models/mb86s02/geometry.hpp"
#include "models/mb86s02/stages.hpp"

namespace camsim::mb86s02 {

/// The width and height that these registers give a frame.
std::array<int, 2> picture_size(const Registers& registers);

class OutputStage {
 public:
  /// Gives the picture its size.
  void begin_frame(const Registers& registers, imaging::Picture& picture);

  void take(int line, const ColourLine& encoded, imaging::Picture& picture);

 private:
  const Byte* window_of(const Byte* line, Byte* copy) const;

  Window window_{};
  bool mirror_ = false;
  bool qcif_ = false;
  std::array<Byte, 3> lowest_{}, highest_{};
  std::array<ColourLine, 2> copies_{ColourLine(512), ColourLine(512)};
};

}  // namespace camsim::mb86s02
