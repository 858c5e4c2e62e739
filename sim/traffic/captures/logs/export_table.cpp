#include "sim/traffic/captures/logs/export_table.hpp"

#include <algorithm>

#include "sim/base/text.hpp"

namespace camsim::traffic {
namespace {

std::string column_name(std::string_view title) {
  std::string name = lower_case(title);
  std::erase(name, ' ');
  return name;
}

}  // namespace

bool ExportTable::has_columns(std::string_view line,
                              std::initializer_list<std::string_view> names) {
  ExportTable table(*names.begin());
  table.read(line);
  return std::ranges::all_of(names, [&](std::string_view name) { return table.has(name); });
}

bool ExportTable::read(std::string_view line) {
  constexpr std::size_t longest_header = 4096;
  line_ = line;
  if (names_.empty() && line.size() > longest_header) return false;
  if (names_.empty()) separator_ = wave::separator_in(line);
  wave::split_row(line, separator_, cells_);
  if (!names_.empty()) {
    const bool is_header_again = std::ranges::equal(cells_, titles_);
    return !cells_.empty() && !wave::is_csv_comment(line) && !is_header_again;
  }
  if (std::ranges::count(cells_, key_, column_name) == 0) return false;
  for (const std::string_view title : cells_) {
    titles_.emplace_back(title);
    names_.push_back(column_name(title));
  }
  return false;
}

bool ExportTable::has(std::string_view column) const {
  return std::ranges::find(names_, column) != names_.end();
}

std::string_view ExportTable::operator[](std::string_view column) const {
  const auto n = static_cast<std::size_t>(std::ranges::find(names_, column) - names_.begin());
  return n < std::min(names_.size(), cells_.size()) ? cells_[n] : std::string_view();
}

std::string_view ExportTable::rest_from(std::size_t column) const {
  if (column + 1 == cells_.size()) return cells_[column];
  std::size_t start = 0;
  for (std::size_t n = 0; n < column; ++n) {
    start = line_.find(separator_, start);
    if (start++ == std::string_view::npos) return {};
  }
  return trim(line_.substr(start));
}

}  // namespace camsim::traffic
