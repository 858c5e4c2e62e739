#include "sim/wave/readers/csv_reader.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/readers/vcd_reader.hpp"

namespace camsim::wave {
namespace {

/// Such a row looks like a comment, but to pass over it would lose a sample.
bool starts_with_spreadsheet_error(std::string_view line) {
  return std::ranges::any_of(
      std::array{"#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?", "#NULL!"},
      [&](const char* error) { return line.starts_with(error); });
}

bool is_comment(std::string_view line) {
  if (line.starts_with('#')) return !starts_with_spreadsheet_error(line);
  return line.starts_with("; ") || line == ";" || line.starts_with("sep=") ||
         line.starts_with("META") || line.starts_with("FRAME-");
}

/// The unit of a column's label, in seconds, if that is a time.
std::optional<double> time_unit(const std::string& label) {
  static const std::map<std::string, double> units{
      {"time", 1},  {"samples", 1},         {"seconds", 1}, {"s", 1},     {"milliseconds", 1e-3},
      {"ms", 1e-3}, {"microseconds", 1e-6}, {"us", 1e-6},   {"µs", 1e-6}, {"nanoseconds", 1e-9},
      {"ns", 1e-9}, {"picoseconds", 1e-12}, {"ps", 1e-12}};
  const std::vector<std::string> words = split(lower_case(label), " []()");
  if (words.empty() || (words[0] != "time" && words[0].size() < 4)) return std::nullopt;
  const auto unit = units.find(words.back());
  return unit != units.end() ? std::optional(unit->second) : std::nullopt;
}

}  // namespace

CsvReader::CsvReader(const Path& path) : Reader(path), lines_(path) {
  try {
    read_header();
  } catch (const InputError& error) {
    fail("{}: {}", lines_.where(), error.what());
  }
}

void CsvReader::read_header() {
  std::string_view line = lines_.next();
  for (; is_comment(line); line = lines_.next()) read_comment(line);
  if (line.empty()) fail("the file has no samples");
  name_columns(line);
  if (sample_rate_ == 0 && !has_time_) {
    fail(
        "there is neither a time column nor a line such as '; Samplerate: 24 MHz'; "
        "the first row must name the columns, with Time first");
  }
  if (sample_rate_ > 0) resolution_ = from_seconds(1 / sample_rate_);
  for (const std::string& name : channels_) declare("", name, 1, allocate_wires(1));
  levels_.assign(channels_.size(), Level::unknown);
}

void CsvReader::read_comment(std::string_view line) {
  const auto colon = line.find(':');
  if (colon == std::string_view::npos) return;
  const std::string key = lower_case(line.substr(0, colon));
  const std::string_view value = line.substr(colon + 1);
  if (key.starts_with("; channels")) {
    channels_.clear();
    for (const std::string& name : split(value, ",")) channels_.emplace_back(trim(name));
  } else if (key.ends_with("samplerate")) {
    const std::vector<std::string> words = split(value, " ,");
    if (words.empty()) fail("the sample rate is missing");
    const auto prefix =
        words.size() > 1 ? choose("unit", words[1], {"Hz", "kHz", "MHz", "GHz"}) : 0;
    sample_rate_ = parse_number(words[0], 1e-3, 1e12) * std::pow(1000.0, prefix);
    if (sample_rate_ > 1e12) fail("the sample rate is above 1000 GHz");
  }
}

void CsvReader::name_columns(std::string_view first_row) {
  const auto separator =
      first_row.find_first_of(first_row.find(';') != first_row.npos ? ";" : ",\t");
  if (separator != std::string_view::npos) separator_ = first_row[separator];
  split_row(first_row);
  std::vector<std::string> labels(cells_.begin(), cells_.end());
  if (first_row.find_first_not_of("0123456789.-+e,;\t \"") == std::string_view::npos) {
    first_row_ = first_row;
    has_time_ = !channels_.empty() && labels.size() == channels_.size() + 1;
    labels.assign(labels.size() - (has_time_ ? 1 : 0), "logic");
  } else if (const auto unit = time_unit(labels[0])) {
    has_time_ = true;
    seconds_per_unit_ = *unit;
    const std::vector<std::string> words = split(lower_case(labels[0]), " []()");
    states_unit_ = words.size() > 1 && words[0] == "time" && words.back() != "samples";
    labels.erase(labels.begin());
  }
  if (labels.empty() || labels[0] != "logic") {
    channels_ = labels;
  } else if (channels_.size() != labels.size()) {
    channels_.clear();
    for (std::size_t n = 0; n < labels.size(); ++n) channels_.push_back(fmt::format("D{}", n));
  }
}

void CsvReader::split_row(std::string_view line) {
  cells_.clear();
  for (std::size_t start = 0; start <= line.size();) {
    const std::size_t end = std::min(line.find(separator_, start), line.size());
    std::string_view cell = line.substr(start, end - start);
    if (cell.size() > 1) cell = trim(cell);
    if (cell.size() > 1 && cell.front() == '"' && cell.back() == '"')
      cell = cell.substr(1, cell.size() - 2);
    cells_.push_back(cell);
    start = end + 1;
  }
  while (cells_.size() > 1 && cells_.back().empty()) cells_.pop_back();
}

bool CsvReader::read(std::vector<Change>& changes) {
  constexpr int rows_at_a_time = 4096;
  try {
    if (!first_row_.empty()) read_row(std::exchange(first_row_, {}), changes);
    for (int n = 0; n < rows_at_a_time; ++n) {
      const std::string_view line = lines_.next();
      if (line.empty() && row_ == 0) break;
      if (line.empty()) return !changes.empty();
      if (!is_comment(line)) read_row(line, changes);
    }
  } catch (const InputError& error) {
    fail("{}: {}", lines_.where(), lines_.cut_off() ? "the file is truncated" : error.what());
  }
  if (row_ == 0) fail("{}: the file has no samples", lines_.where());
  return true;
}

void CsvReader::read_row(std::string_view line, std::vector<Change>& changes) {
  split_row(line);
  if (cells_.size() == 1 && cells_[0].empty()) return;
  const std::size_t first = has_time_ ? 1 : 0;
  if (cells_.size() != first + levels_.size()) {
    fail("expected {} columns, not {}", first + levels_.size(), cells_.size());
  }
  const Time time = time_of_row();
  if (time < std::exchange(last_time_, time)) fail("time goes backwards");
  end_ = time + resolution_;
  ++row_;
  for (std::size_t wire = 0; wire < levels_.size(); ++wire) {
    std::string_view cell = cells_[first + wire];
    if (cell.size() == 3 && cell.ends_with(".0")) cell.remove_suffix(2);
    if (cell.size() != 1) fail("{} is not a logic level; export logic channels only", quote(cell));
    const Level level = level_from(cell[0]);
    if (std::exchange(levels_[wire], level) != level)
      changes.push_back({time, static_cast<int>(wire), level});
  }
}

Time CsvReader::time_of_row() {
  double stamp = 0;
  if (has_time_) {
    std::string text(cells_[0]);
    std::ranges::replace(text, ',', '.');
    stamp = parse_number(text);
    if (row_ == 0) first_stamp_ = stamp;
    stamp -= first_stamp_;
  }
  double seconds = stamp * seconds_per_unit_;
  if (sample_rate_ > 0 && !states_unit_ && stamp == std::floor(stamp)) {
    // sigrok counts in the largest of s, ms, us and ns that a sample fills, and drops the fraction
    // of each sample. Where it has not seen the rate in time, all its stamps are 0.
    const double step =
        std::floor(std::pow(1000.0, std::ceil(std::log10(sample_rate_) / 3 - 1e-9)) / sample_rate_);
    seconds = (stamp == 0 ? static_cast<double>(row_) : stamp / step) / sample_rate_;
  }
  if (std::abs(seconds) > 4e6) fail("the time is more than 46 days");
  return from_seconds(seconds);
}

}  // namespace camsim::wave
