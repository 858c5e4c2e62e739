#pragma once

#include <string>
#include <vector>

namespace camsim::cli {

using Row = std::vector<std::string>;

/// Prints the rows with their columns lined up.
void print_table(const std::vector<Row>& rows, std::string_view indent = {});

/// Wrapped at blanks.
void print_paragraph(std::string_view text, std::string_view indent);

}  // namespace camsim::cli
