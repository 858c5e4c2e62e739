// The optical detector: all that a camera's firmware ever learns of the picture.
#pragma once

#include <array>

#include "models/imaging/processing/chroma_path.hpp"

namespace camsim::imaging {

/// The cells across the picture, and down it.
inline constexpr int detector_grid = 15;

struct FieldStatistics {
  /// Mean Y of each cell, by row and column, as a share of the standard level.
  std::array<std::array<double, detector_grid>, detector_grid> luma{};
  /// Sums of the primaries before white balance, where Y is in the chosen range.
  Rgb primaries{};
  double share_in_range = 0;
  /// The ADC's mean codes for optical black in S1 and S2.
  std::array<double, 2> black{adc_black, adc_black};
  /// The mean square of Y's steps along a line, in standard levels, if that was asked for.
  double contrast = 0;

  /// The mean of all cells, as a share of the standard level.
  double mean_luma() const;
};

struct DetectorSettings {
  /// The range of Y within which a pixel counts for `FieldStatistics::primaries`.
  int darkest = 0;
  int brightest = signal_levels;
  bool mirrored = false;
  int first_column = 0;  ///< Of the grid, in the picture as it is shown.
  bool measures_contrast = false;
};

class Detector {
 public:
  /// The detector looks at every fourth line, which is as good as all of them, and cheaper.
  static constexpr int line_step = 4;

  /// For lines of `width` pixels.
  Detector(int width, int lines_per_field);

  /// The lines that a row of the grid covers. The grid ends before the field does.
  int cell_height() const { return cell_height_; }

  /// Starts the sums of a new field, and drops those of an unfinished one.
  void begin_field(const DetectorSettings& settings);
  /// Whether `add` must get this line, counted from 0 in the field.
  bool wants(int line) const {
    return line % line_step == 1 && line < detector_grid * cell_height_;
  }
  /// Adds a line that the detector `wants`; they must come in order. `black` is the line's result
  /// from `measure_black`.
  void add(int line, const PrimaryLine& primaries, std::array<int, 2> black);

  /// The statistics of the last field whose wanted lines all came.
  const FieldStatistics& statistics() const { return finished_; }

 private:
  void end_grid_row(int row);

  DetectorSettings settings_;
  int cell_height_;
  std::vector<int> columns_;
  int lines_in_row_ = 0;
  int lines_ = 0;
  FieldStatistics growing_;
  FieldStatistics finished_;
};

}  // namespace camsim::imaging
