// An interlaced frame of sync and CCD drive pulses, as one edge table per kind of line.
#pragma once

#include <vector>

#include "models/common/ccd_pins.hpp"
#include "models/common/edge_table.hpp"
#include "models/common/television.hpp"

namespace camsim {

/// Positions are clocks after HD falls; lines count from 1, as the television standard does.
struct DriveTiming {
  const Television* television;
  Frequency clock;
  int line_clocks;

  int hd_width, vd_half_lines;
  int blanking_width, sync_start, sync_width, equalising_width, broad_width;

  int pause_start, pause_width;
  int transfer_start, transfer_step;
  int xsub_fall, xsub_rise;
  int black_clamp_start, black_clamp_end, dummy_clamp_start, dummy_clamp_end;

  int odd_readout_line, even_readout_line;
  int xsg_fall, xsg_width, xsg_margin;
  int lines_with_pixels;  ///< After each readout.

  /// Returns the raster of this timing, which has two fields to a frame.
  constexpr Raster raster() const { return {clock, line_clocks, television->lines, 2}; }
};

class FrameSchedule {
 public:
  /// Works out the tables of all lines. Lines count from 1 in every function below.
  explicit FrameSchedule(const DriveTiming& timing);

  const DriveTiming& timing() const { return timing_; }

  /// Returns the edges of a line. XSUB pulses in every table, and XSG1 and XSG2 in those of readout
  /// lines; the shutter decides which of them get out.
  const EdgeTable& table(int line) const { return tables_[kind_of_line_[line - 1]]; }

  /// Returns a line's table with XSUB moved to rise at clock `rise`, for a shutter finer than a
  /// line.
  EdgeTable table_with_xsub_at(int line, int rise) const;

  /// Returns the number of lines from `line` to the next readout line, or 0 if it is one.
  int lines_to_readout(int line) const;
  /// Returns the number of lines from the last readout line to `line`, or 0 if it is one.
  int lines_since_readout(int line) const;

 private:
  std::vector<Pulse> pulses_of(int line) const;
  void add_sync(int half_line, std::vector<Pulse>& pulses) const;
  void add_readout(bool odd, std::vector<Pulse>& pulses) const;

  DriveTiming timing_;
  std::vector<EdgeTable> tables_;
  std::vector<int> kind_of_line_;
};

}  // namespace camsim
