#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace camsim {

std::string lower_case(std::string_view text);
bool same_name(std::string_view a, std::string_view b);
/// Whatever its case.
bool has_name(const std::vector<std::string>& names, std::string_view name);
std::string_view trim(std::string_view text);

/// Splits at any of the separators, and drops empty parts.
std::vector<std::string> split(std::string_view text, std::string_view separators);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
/// "a, b, c, and 9 more"
std::string some_of(const std::vector<std::string>& names, std::size_t most = 12);

/// With control characters spelled out, so that it cannot steer a terminal. Newlines stay.
std::string printable(std::string_view text);

/// In quotes, printable, and cut short if it is long.
std::string quote(std::string_view text);

/// For XML and SVG text and attributes.
std::string escape_markup(std::string_view text);

/// "1 line", "2 lines"
std::string count_of(double count, std::string_view noun);

/// "unknown pin 'XSUV'; did you mean 'XSUB'?"
std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& known);

/// The index of `name` in `known`, whatever its case. Otherwise fails with the nearest one.
std::size_t choose(std::string_view kind, std::string_view name,
                   const std::vector<std::string>& known);

}  // namespace camsim
