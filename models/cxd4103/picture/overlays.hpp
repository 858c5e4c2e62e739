// What is drawn over the finished picture: privacy masks, and the markers of windows and blemishes.
#pragma once

#include <array>

#include "models/cxd4103/picture/blemish_circuit.hpp"
#include "models/imaging/output/analogue_frame.hpp"

namespace camsim::cxd4103 {

/// The columns of a row that lie in the window that OPDDISP chooses; empty if none do.
std::pair<int, int> displayed_window(const Parameters& parameters, int row, int width,
                                     int cell_height);

class Masks {
 public:
  void draw(const Parameters& parameters, int row, imaging::AnalogueFrame& frame,
            const Choices& choices = {});

 private:
  static constexpr int count = 8;
  using Colour = std::array<std::int16_t, 3>;

  std::array<Colour, count> held_{};
};

void draw_markers(const Parameters& parameters, std::span<const Blemish> blemishes, int cell_height,
                  int row, imaging::AnalogueFrame& frame);

}  // namespace camsim::cxd4103
