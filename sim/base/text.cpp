#include "sim/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>

#include "sim/base/error.hpp"

namespace camsim {
namespace {

char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 'a' - 'A') : c; }

/// Levenshtein's distance, with two neighbours exchanged counted as one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> before(b.size() + 1), above(b.size() + 1), row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    before.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], before[j - 2] + 1);
      }
    }
  }
  return row.back();
}

/// The length of the well-formed UTF-8 character that starts `text`, or 0.
std::size_t character_size(std::string_view text) {
  const auto byte = [&](std::size_t n) -> unsigned {
    return n < text.size() ? static_cast<unsigned char>(text[n]) : 0;
  };
  const unsigned lead = byte(0);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  unsigned code = lead & (0x7F >> size);
  for (std::size_t n = 1; n < size; ++n) {
    if ((byte(n) & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte(n) & 0x3F);
  }
  const unsigned least = size == 2 ? 0xA0 : size == 3 ? 0x800 : 0x10000;
  const bool no_character = (code >= 0xD800 && code < 0xE000) || (code | 1) == 0xFFFF;
  return code < least || code > 0x10FFFF || no_character ? 0 : size;
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), lower_letter);
  return lower;
}

bool same_name(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lower_letter, lower_letter);
}

bool has_name(const std::vector<std::string>& names, std::string_view name) {
  return std::ranges::any_of(names,
                             [name](const std::string& one) { return same_name(one, name); });
}

bool is_file_name(std::string_view name) { return name.find_first_of("./") != name.npos; }

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
    if (end > start) parts.emplace_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string all;
  for (const std::string& part : parts)
    all.append(&part == parts.data() ? "" : separator).append(part);
  return all;
}

std::string some_of(const std::vector<std::string>& names, std::size_t most) {
  if (names.size() <= most) return join(names, ", ");
  const std::vector<std::string> first(names.begin(), names.begin() + static_cast<int>(most));
  return fmt::format("{}, and {} more", join(first, ", "), names.size() - most);
}

std::string printable(std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return (c >= ' ' && c < 0x7F) || c == '\n'; }))
    return std::string(text);
  std::string out;
  while (!text.empty()) {
    const auto first = static_cast<unsigned char>(text.front());
    const std::size_t size = character_size(text);
    const bool plain = size > 0 && (first >= ' ' || first == '\n') && first != 0x7F;
    out += plain ? std::string(text.substr(0, size)) : fmt::format("\\x{:02X}", first);
    text.remove_prefix(plain ? size : 1);
  }
  return out;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 80;
  return "'" + printable(text.substr(0, longest)) + (text.size() > longest ? "...'" : "'");
}

std::string shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("_-./,:=@+").find(c) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return text;
  const bool shows = printable(text) == text && text.find('\n') == std::string::npos;
  std::string word = shows ? "'" : "$'";
  for (const char c : text) {
    if (shows || is_plain(c)) {
      word += c == '\'' ? "'\\''" : std::string(1, c);
    } else {
      word += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
    }
  }
  return word + "'";
}

std::string shell_line(const std::vector<std::string>& words) {
  std::vector<std::string> quoted(words.size());
  std::ranges::transform(words, quoted.begin(), shell_word);
  return join(quoted, " ");
}

std::string escape_markup(std::string_view text) {
  std::string out;
  for (const char c : printable(text)) {
    const bool special = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'' || c == '\n';
    out += special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return out;
}

std::string count_of(double count, std::string_view noun) {
  return fmt::format("{:.12g} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& known) {
  const std::string typed = lower_case(name.substr(0, 64));
  const auto nearest = std::ranges::min_element(known, {}, [&](const std::string& candidate) {
    return edit_distance(typed, lower_case(candidate.substr(0, 64)));
  });
  std::string message = fmt::format("unknown {} {}", kind, quote(name));
  if (nearest != known.end()) message += fmt::format("; did you mean {}?", quote(*nearest));
  return message;
}

std::size_t choose(std::string_view kind, std::string_view name,
                   const std::vector<std::string>& known) {
  for (std::size_t n = 0; n < known.size(); ++n) {
    if (same_name(known[n], trim(name))) return n;
  }
  const std::string all = known.size() <= 16 ? " (known: " + join(known, ", ") + ")" : "";
  fail("{}{}", unknown_name(kind, name, known), all);
}

}  // namespace camsim
