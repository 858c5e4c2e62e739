// Walks through a small text, so that each error names its line.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim {

/// Calls `visit(line, number)` with each trimmed line that is not empty, whether it ends in LF,
/// CRLF or CR. Returns the last line's number.
template <typename Visit>
int for_each_line(std::string_view text, const std::string& name, Visit visit) {
  int number = 0;
  do {
    const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
    const std::string_view line = trim(text.substr(0, end));
    ++number;
    if (!line.empty()) within(fmt::format("{}:{}", name, number), [&] { visit(line, number); });
    text.remove_prefix(std::min(end + (text.substr(end, 2) == "\r\n" ? 2 : 1), text.size()));
  } while (!text.empty());
  return number;
}

}  // namespace camsim
