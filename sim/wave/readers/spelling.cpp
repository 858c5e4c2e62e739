#include "sim/wave/readers/spelling.hpp"

#include <algorithm>
#include <cctype>

namespace camsim::wave {
namespace {

bool is_indexed(std::string_view path) { return path.ends_with(']') || path.ends_with(')'); }

/// The same in every spelling, and so a quick way to rule a path out.
int last_letter(std::string_view path) {
  const std::size_t at = path.find_last_not_of("[]() \\");
  const char last = at == std::string_view::npos ? '.' : path[at];
  return last == '/' || last == '|' ? '.' : std::tolower(static_cast<unsigned char>(last));
}

}  // namespace

std::string key_of(std::string_view path, Spelling spelling) {
  if (spelling == Spelling::exact) return std::string(path);
  std::string key;
  key.reserve(path.size());
  std::size_t scope_start = 0;
  for (const char c : path) {
    if (c == '.' || c == '/' || c == '|') {
      // Quartus writes a scope as ENTITY:INSTANCE.
      const std::size_t colon = c == '|' ? key.find(':', scope_start) : std::string::npos;
      if (colon != std::string::npos) key.erase(scope_start, colon + 1 - scope_start);
      key += '.';
      scope_start = key.size();
    } else if (c == '[' || c == '(' || c == ']' || c == ')') {
      if (spelling != Spelling::no_brackets) key += c == '[' || c == '(' ? '[' : ']';
    } else if (c != ' ' && c != '\\') {
      key += c >= 'A' && c <= 'Z' ? static_cast<char>(c + 'a' - 'A') : c;
    }
  }
  return key;
}

bool may_match(std::string_view path, std::string_view other, Spelling spelling) {
  if (spelling != Spelling::no_brackets || !is_indexed(path) || !is_indexed(other)) return true;
  return BitName(path).index == BitName(other).index;
}

int depth_of(std::string_view key) { return static_cast<int>(std::ranges::count(key, '.')); }

std::vector<std::size_t> best_fits(std::span<const std::string_view> paths, std::string_view name) {
  std::vector<std::size_t> best;
  const int last = last_letter(name);
  for (const Spelling spelling : spellings) {
    const std::string tail = "." + key_of(name, spelling);
    int least_depth = INT32_MAX;
    for (std::size_t n = 0; n < paths.size(); ++n) {
      if (last_letter(paths[n]) != last) continue;
      const std::string key = "." + key_of(paths[n], spelling);
      if (!key.ends_with(tail) || !may_match(paths[n], name, spelling)) continue;
      const int depth = depth_of(key);
      if (depth < least_depth) best.clear();
      least_depth = std::min(least_depth, depth);
      if (depth == least_depth) best.push_back(n);
    }
    if (!best.empty()) break;
  }
  return best;
}

BitName::BitName(std::string_view name) : vector(name) {
  const bool bracketed = is_indexed(name);
  const std::string_view inner = name.substr(0, name.size() - (bracketed ? 1 : 0));
  const std::size_t start = inner.find_last_not_of(bracketed ? "-0123456789" : "0123456789") + 1;
  if (start == 0 || start == inner.size()) return;
  if (bracketed && inner[start - 1] != '[' && inner[start - 1] != '(') return;
  vector = inner.substr(0, start - (bracketed ? 1 : 0));
  index = inner.substr(start);
}

}  // namespace camsim::wave
