// sigrok's CSV: one row for each sample, timed by the sample rate in its header. Without a rate,
// the first column has to be the time.
#pragma once

#include "sim/wave/readers/lines.hpp"
#include "sim/wave/readers/reader.hpp"

namespace camsim::wave {

class CsvReader : public Reader {
 public:
  explicit CsvReader(const Path& path);

  bool read(std::vector<Change>& changes) override;
  double progress() const override { return lines_.progress(); }

 private:
  void read_header();
  void read_comment(std::string_view line);
  void name_columns(std::string_view first_row);
  void split_row(std::string_view line);
  void read_row(std::string_view line, std::vector<Change>& changes);
  Time time_of_row();

  Lines lines_;
  std::string first_row_;
  std::vector<std::string> channels_;
  double sample_rate_ = 0;
  char separator_ = ',';
  bool has_time_ = false;
  bool states_unit_ = false;  // As in "Time [ns]", which is not sigrok's way.
  double seconds_per_unit_ = 1;

  std::vector<std::string_view> cells_;
  std::vector<Level> levels_;
  Tick row_ = 0;
  double first_stamp_ = 0;
  Time last_time_{};
};

}  // namespace camsim::wave
