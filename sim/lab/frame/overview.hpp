// The whole CCD, small enough to follow by eye: a coarse grid of its photodiodes, and the packets
// that come from them, through one frame.
#pragma once

#include <vector>

#include "sim/lab/frame/frame_capture.hpp"

namespace camsim::lab {

struct Overview {
  /// Of the picture. Their spacing is such that they show the mosaic as neighbours would.
  std::vector<int> columns, rows;
  /// The stage of the vertical register beside each of those rows.
  std::vector<int> stages;

  struct Moment {
    Time at;
    /// By how many stages the packets have moved since the last readout. Each that has left the
    /// register makes way for one at the far end.
    Tick travel = 0;
    /// The horizontal register moves before the next line's moment.
    bool shifts = false;
  };
  /// One in each line, just after its vertical transfer; and one at each end of a readout.
  std::vector<Moment> moments;
  std::vector<Span> readouts;

  /// For each moment, row by row. A charge is 255 times the root of its share of what fits.
  Bytes photodiodes, packets, horizontal;
};

/// The capture must have a sensor.
Overview overview_of(const FrameCapture& capture);

}  // namespace camsim::lab
