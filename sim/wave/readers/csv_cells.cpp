#include "sim/wave/readers/csv_cells.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>

#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

/// Such a row looks like a comment, but to pass over it would lose a sample.
bool starts_with_spreadsheet_error(std::string_view line) {
  return std::ranges::any_of(
      std::array{"#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?", "#NULL!"},
      [&](const char* error) { return line.starts_with(error); });
}

/// The first of `wanted` from `start` on that is not within quotes, or the line's end.
std::size_t find_unquoted(std::string_view line, std::string_view wanted, std::size_t start) {
  const std::size_t first = line.find_first_not_of(' ', start);
  if (first != std::string_view::npos && line[first] == '"') {
    std::size_t closing = line.find('"', first + 1);
    while (closing != std::string_view::npos && line.substr(closing).starts_with("\"\""))
      closing = line.find('"', closing + 2);
    if (closing != std::string_view::npos) start = closing;
  }
  return std::min(line.find_first_of(wanted, start), line.size());
}

/// "2026-01-30T14:06:09.000010000+01:00". The fraction and the zone are optional.
std::optional<Stamp> date_in(std::string_view cell) {
  using namespace std::chrono;
  constexpr std::string_view form = "0000-00-00T00:00:00";
  const auto field = [&](std::size_t at, std::size_t size) {
    const std::string_view digits = cell.substr(std::min(at, cell.size()), size);
    unsigned value = 0;
    const char* const end = std::from_chars(digits.begin(), digits.end(), value).ptr;
    return digits.size() == size && end == digits.end() ? static_cast<int>(value) : -1;
  };
  if (cell.size() < form.size() || cell[4] != cell[7] || cell[13] != ':' || cell[16] != ':')
    return std::nullopt;
  const int fields[] = {field(0, 4),  field(5, 2),  field(8, 2),
                        field(11, 2), field(14, 2), field(17, 2)};
  const year_month_day date = year(fields[0]) / fields[1] / fields[2];
  if (std::ranges::min(fields) < 0 || !date.ok()) return std::nullopt;
  auto time = sys_days(date) + hours(fields[3]) + minutes(fields[4]) + seconds(fields[5]);

  const std::size_t zone = std::min(cell.find_first_of("Z+-", form.size()), cell.size());
  const auto fraction =
      number_in("0" + std::string(trim(cell.substr(form.size(), zone - form.size()))));
  if (zone < cell.size() && cell[zone] != 'Z') {
    const int zone_hours = field(zone + 1, 2);
    const int zone_minutes = cell.size() > zone + 3 ? field(cell.size() - 2, 2) : 0;
    if (zone_hours < 0 || zone_minutes < 0) return std::nullopt;
    time -= (cell[zone] == '-' ? -1 : 1) * (hours(zone_hours) + minutes(zone_minutes));
  }
  if (!fraction || *fraction >= 1) return std::nullopt;
  return Stamp{static_cast<double>(time.time_since_epoch().count()), *fraction};
}

}  // namespace

bool is_csv_comment(std::string_view line) {
  if (line.starts_with('#')) return !starts_with_spreadsheet_error(line);
  return line.starts_with("; ") || line == ";" || line.starts_with("sep=") ||
         line.starts_with("META") || line.starts_with("FRAME-");
}

char separator_in(std::string_view line) {
  // OWON pads a setting's name with tabs, up to a colon.
  if (line.find(" :,") != line.npos || line.find("\t:,") != line.npos) return ',';
  // A comma is the last choice, as it may be a decimal one.
  for (const char separator : {';', '\t'}) {
    if (find_unquoted(line, {&separator, 1}, 0) < line.size() &&
        line.find(std::string{',', separator}) == std::string_view::npos) {
      return separator;
    }
  }
  return ',';
}

void split_row(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  const bool has_quotes = line.find('"') != std::string_view::npos;
  for (std::size_t start = 0; start <= line.size();) {
    const std::size_t end = has_quotes ? find_unquoted(line, {&separator, 1}, start)
                                       : std::min(line.find(separator, start), line.size());
    std::string_view cell = line.substr(start, end - start);
    if (cell.size() > 1 || cell == " ") cell = trim(cell);
    if (cell.size() > 1 && cell.front() == '"' && cell.back() == '"')
      cell = trim(cell.substr(1, cell.size() - 2));
    cells.push_back(cell);
    start = end + 1;
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

std::optional<double> number_in(std::string_view cell) {
  std::string with_point;
  if (const std::size_t comma = cell.find(','); comma != std::string_view::npos)
    cell = with_point.assign(cell).replace(comma, 1, ".");
  if (cell.starts_with('+')) cell.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(cell.begin(), cell.end(), value);
  if (error != std::errc() || end != cell.end() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<Level> level_in(std::string_view cell) {
  if (cell.size() == 3 && (cell.ends_with(".0") || cell.ends_with(",0"))) cell.remove_suffix(2);
  if (cell.size() == 1) return level_of(cell[0]);
  if (same_name(cell, "true") || same_name(cell, "high")) return Level::high;
  if (same_name(cell, "false") || same_name(cell, "low")) return Level::low;
  return std::nullopt;
}

std::optional<Stamp> Stamp::in(std::string_view cell) {
  const auto number = number_in(cell);
  if (!number) return date_in(cell);
  const std::size_t point = cell.find_first_of(".,");
  if (std::abs(*number) < 1000 || point == cell.npos || cell.find_first_of("eE") != cell.npos)
    return Stamp{0, *number};
  return Stamp{number_in(cell.substr(0, point)).value_or(0),
               std::copysign(number_in(cell.substr(point)).value_or(0), *number)};
}

}  // namespace camsim::wave
