// How a command, or a board in somebody's simulator, declares its options.
#pragma once

#include <string>
#include <variant>
#include <vector>

namespace camsim {

struct Argument {
  /// "--from" or "-o,--output" for an option, "BOARD" for a positional argument.
  std::string names;
  std::string placeholder;
  std::string help;
  std::variant<bool*, std::string*, std::vector<std::string>*> target;
  bool required = false;
};

/// "--pins A,B --pins C" as three names.
std::vector<std::string> names_in(const std::vector<std::string>& lists);

/// Splits at blanks, except between single or double quotes.
std::vector<std::string> quoted_words(std::string_view text);

/// For options that come as one string, and not from a command line.
void parse_options(std::string_view text, const std::vector<Argument>& options);

}  // namespace camsim
