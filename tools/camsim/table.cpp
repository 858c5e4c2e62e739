#include "tools/camsim/table.hpp"

#include <utility>

#include "sim/base/text.hpp"
#include "tools/camsim/command.hpp"

namespace camsim::cli {

void print_table(const std::vector<Row>& rows, std::string_view indent) {
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t n = 0; n < row.size(); ++n) widths[n] = std::max(widths[n], row[n].size());
  }
  for (const Row& row : rows) {
    std::string line(indent);
    for (std::size_t n = 0; n < row.size(); ++n) {
      if (widths[n] > 0) line += row[n] + std::string(widths[n] + 2 - row[n].size(), ' ');
    }
    print_line(line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

void print_paragraph(std::string_view text, std::string_view indent) {
  constexpr std::size_t widest = 96;
  std::string line;
  for (const std::string& word : split(text, " ")) {
    if (!line.empty() && line.size() + word.size() >= widest) print_line(std::exchange(line, {}));
    line += line.empty() ? indent : " ";
    line += word;
  }
  print_line(line);
}

}  // namespace camsim::cli
