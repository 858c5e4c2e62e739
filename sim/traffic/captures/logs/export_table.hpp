// The rows of an export that has a header, by the names of its columns.
#pragma once

#include <string>

#include "sim/wave/readers/csv_cells.hpp"

namespace camsim::traffic {

class ExportTable {
 public:
  /// Whether `line` is a header with all these columns. They are in lower case, without blanks.
  static bool has_columns(std::string_view line, std::initializer_list<std::string_view> names);

  /// The header is the line that has the column `key`. Lines above it are passed over.
  explicit ExportTable(std::string_view key) : key_(key) {}

  /// Returns whether `line` is a row, whose cells stay valid for as long as it does.
  bool read(std::string_view line);

  bool has(std::string_view column) const;
  /// It is empty if there is no such cell.
  std::string_view operator[](std::string_view column) const;
  /// The row from that column on, for a last column whose text may hold the separator.
  std::string_view rest_from(std::size_t column) const;

  const std::vector<std::string>& titles() const { return titles_; }
  const wave::Cells& cells() const { return cells_; }

 private:
  std::string key_;
  std::vector<std::string> titles_, names_;
  char separator_ = ',';
  std::string_view line_;
  wave::Cells cells_;
};

}  // namespace camsim::traffic
