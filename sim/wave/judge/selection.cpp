#include "sim/wave/judge/selection.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

/// Not fnmatch, for which the brackets of D[3] would be a set of letters.
bool fits_glob(std::string_view glob, std::string_view text) {
  std::size_t star = std::string_view::npos;
  std::size_t resume = 0;
  std::size_t g = 0;
  for (std::size_t t = 0; t < text.size();) {
    if (g < glob.size() && glob[g] == '*') {
      star = ++g;
      resume = t;
    } else if (g < glob.size() && (glob[g] == '?' || glob[g] == text[t])) {
      ++g, ++t;
    } else if (star != std::string_view::npos) {
      g = star;
      t = ++resume;
    } else {
      return false;
    }
  }
  return glob.find_first_not_of('*', g) == std::string_view::npos;
}

}  // namespace

Selection::Pattern::Pattern(std::string pattern, Spelling strictness)
    : text(std::move(pattern)), spelling(strictness) {
  const std::string key = key_of(text, spelling);
  // "C*" means pins, and not all that lies in a scope called "core".
  if (key.find('.') == key.npos && key.find_first_of("*?") != key.npos && !key.starts_with('*')) {
    globs = {key, key + "[*"};
  } else {
    globs = {"*." + key, "*." + key + "[*", "*." + key + ".*"};
  }
}

bool Selection::Pattern::names(std::string_view path) const {
  if (path.empty() || !may_match(path, text, spelling)) return false;
  const std::string key = "." + key_of(path, spelling);
  const std::string_view leaf = std::string_view(key).substr(key.rfind('.') + 1);
  return std::ranges::any_of(globs, [&](const std::string& glob) {
    return fits_glob(glob, glob.starts_with("*.") ? key : leaf);
  });
}

std::optional<Selection::Pattern> Selection::strictest(const std::string& text,
                                                       const std::vector<std::string_view>& paths) {
  for (const Spelling spelling : spellings) {
    Pattern pattern(text, spelling);
    if (std::ranges::any_of(paths, [&](std::string_view path) { return pattern.names(path); }))
      return pattern;
  }
  return std::nullopt;
}

Selection::Selection(const Request& request, std::initializer_list<const Reader*> files,
                     const std::vector<std::string>& more) {
  if (request.pins.empty() && request.ignore.empty()) return;
  std::vector<std::string_view> paths(more.begin(), more.end());
  for (const Reader* file : files) {
    for (const Signal& signal : file->signals()) paths.emplace_back(signal.path);
    for (const Omission& omission : file->omissions()) paths.emplace_back(omission.path);
  }
  for (const std::string& text : request.pins) {
    const auto pattern = strictest(text, paths);
    if (!pattern) (*files.begin())->fail_to_find(text);
    pins_.push_back(*pattern);
  }
  for (const std::string& text : request.ignore) {
    const auto pattern = strictest(text, paths);
    pattern ? ignored_.push_back(*pattern)
            : log_info(fmt::format("there is no {} to ignore", quote(text)));
  }
}

bool Selection::has(std::string_view path, std::string_view other_path) const {
  const auto names_it = [&](const Pattern& one) {
    return one.names(path) || one.names(other_path);
  };
  return (pins_.empty() || std::ranges::any_of(pins_, names_it)) &&
         std::ranges::none_of(ignored_, names_it);
}

}  // namespace camsim::wave
