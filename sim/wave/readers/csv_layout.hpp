// Works out from a CSV file's first lines where its samples start, and what its columns are.
#pragma once

#include "sim/base/error.hpp"
#include "sim/wave/readers/csv_column.hpp"

namespace camsim::wave {

struct CsvLayout {
  /// So many lines may stand above the header, besides comments.
  static constexpr std::size_t longest_preamble = 1024;

  enum class Timing {
    rows,     ///< Each row is one sample.
    numbers,  ///< A column counts the samples.
    times,
    /// A column of times without a stated unit, which may be sigrok's.
    bare_times
  };

  struct Error : InputError {
    Error(const std::string& cause, std::size_t index) : InputError(cause), line(index) {}
    std::size_t line;  ///< An index of `lines`.
  };

  /// `lines` are the first of the file that are not blank.
  explicit CsvLayout(const std::vector<std::string_view>& lines);

  std::size_t first_sample = 0;  ///< An index of `lines`.
  char separator = ',';
  std::size_t cell_count = 0;
  Timing timing = Timing::rows;
  /// The columns of times or of sample numbers. Some oscilloscopes give each channel its own.
  std::vector<std::size_t> clock_columns;
  double seconds_per_unit = 1;
  /// What the row of units has for the times, if that is no unit that camsim knows.
  std::string unknown_time_unit;
  std::optional<double> rate;
  std::vector<Column> columns;
  /// What stands between a label's scopes, if they have any.
  char scope_separator = 0;
};

}  // namespace camsim::wave
