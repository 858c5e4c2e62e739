#include "sim/wave/judge/selection.hpp"

#include <algorithm>
#include <charconv>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

bool has_wildcard(std::string_view text) { return text.find_first_of("*?") != text.npos; }

/// `set` stood between brackets: "124", "1-4" or "!3".
bool is_in_set(std::string_view set, char letter) {
  const bool negated = set.starts_with('!') || set.starts_with('^');
  for (std::size_t n = negated ? 1 : 0; n < set.size(); ++n) {
    const char first = set[n];
    if (n + 2 < set.size() && set[n + 1] == '-') n += 2;
    if (letter >= first && letter <= set[n]) return !negated;
  }
  return negated;
}

/// How many characters at the start of `glob` stand for `letter`; 0 if they do not fit it.
std::size_t size_that_fits(std::string_view glob, char letter, bool has_sets) {
  if (glob.empty()) return 0;
  const std::size_t end = has_sets && glob[0] == '[' ? glob.find(']') : glob.npos;
  if (end != glob.npos) return is_in_set(glob.substr(1, end - 1), letter) ? end + 1 : 0;
  return glob[0] == '?' || glob[0] == letter ? 1 : 0;
}

bool fits_glob(std::string_view glob, std::string_view text, bool has_sets) {
  std::size_t star = std::string_view::npos;
  std::size_t resume = 0;
  std::size_t g = 0;
  for (std::size_t t = 0; t < text.size();) {
    if (g < glob.size() && glob[g] == '*') {
      star = ++g;
      resume = t;
    } else if (const std::size_t size = size_that_fits(glob.substr(g), text[t], has_sets)) {
      g += size;
      ++t;
    } else if (star != std::string_view::npos) {
      g = star;
      t = ++resume;
    } else {
      return false;
    }
  }
  return glob.find_first_not_of('*', g) == std::string_view::npos;
}

bool is_within(const BitRange& range, std::string_view index) {
  int bit = 0;
  return std::from_chars(index.data(), index.data() + index.size(), bit).ec == std::errc() &&
         bit >= std::min(range.left, range.right) && bit <= std::max(range.left, range.right);
}

/// The outermost scope, if it holds all of a file's signals: "tb.". Otherwise empty.
std::string top_scope_of(const Reader& file) {
  if (file.signals().empty()) return {};
  std::string_view top = file.signals().front().path;
  for (const Signal& signal : file.signals())
    top = top.substr(0, std::ranges::mismatch(top, signal.path).in1 - top.begin());
  return std::string(top.substr(0, top.find('.') + 1));
}

/// All that the patterns of one command may name.
class Candidates {
 public:
  Candidates(std::initializer_list<const Reader*> files, const std::vector<std::string>& more)
      : more_(more.begin(), more.end()) {
    for (const Reader* file : files) {
      for (const Signal& signal : file->signals()) paths_.emplace_back(signal.path);
      for (const Omission& omission : file->omissions()) paths_.emplace_back(omission.path);
      if (std::string top = top_scope_of(*file); !top.empty()) tops_.push_back(std::move(top));
    }
  }

  /// Calls `unknown` with each text that names nothing.
  template <typename Unknown>
  std::vector<PinPattern> patterns_for(const std::vector<std::string>& texts,
                                       Unknown unknown) const {
    std::vector<PinPattern> patterns;
    for (const std::string& text : texts) {
      // A channel's name can have blanks. Where none fits, they stand between names.
      const std::vector<std::string> words = split(text, " \t");
      const bool is_one_name = words.size() > 1 && pattern_for(text);
      for (const std::string& name : is_one_name ? std::vector{text} : words) {
        const auto pattern = pattern_for(name);
        pattern ? patterns.push_back(*pattern) : unknown(name);
        if (pattern && has_wildcard(name)) note_other_case(name, *pattern);
      }
    }
    return patterns;
  }

 private:
  /// The files decide the spelling: that XSUB is among `more` must not hide their xsub.
  std::optional<PinPattern> pattern_for(const std::string& text) const {
    if (auto pattern = PinPattern::strictest(text, paths_, tops_)) return pattern;
    if (auto pattern = PinPattern::strictest(text, more_)) return pattern;
    return text.starts_with('*') ? PinPattern::strictest(text, paths_) : std::nullopt;
  }

  void note_other_case(const std::string& text, const PinPattern& pattern) const {
    const PinPattern looser = pattern.in_any_case();
    std::vector<std::string> missed;
    for (const std::string_view path : paths_) {
      if (!pattern.fits(path) && looser.fits(path)) missed.emplace_back(path);
    }
    if (!missed.empty())
      log_info(fmt::format("{} is matched in its own case, so it does not mean {}", quote(text),
                           some_of(missed, 4)));
  }

  std::vector<std::string_view> paths_;
  std::vector<std::string_view> more_;
  std::vector<std::string> tops_;
};

}  // namespace

PinPattern::PinPattern(std::string text, Spelling spelling, Brackets brackets,
                       std::vector<std::string> tops)
    : text_(std::move(text)), spelling_(spelling), brackets_(brackets), tops_(std::move(tops)) {
  if (brackets == Brackets::set) bits_ = BitRange::in(text_);
  const std::string_view stem =
      std::string_view(text_).substr(0, bits_ ? bits_->start : text_.npos);
  const std::string key = key_of(trim(stem), spelling);
  const bool has_scope = key.find('.') != key.npos;
  if (has_scope || !key.starts_with('*')) tops_.clear();
  // "C*" means pins, and not all that lies in a scope called "core".
  const bool only_pins =
      !has_scope && !key.starts_with('*') && (has_wildcard(key) || brackets == Brackets::set);
  globs_ = {only_pins ? key : "*." + key};
  if (bits_) return;
  globs_.push_back(globs_[0] + "[*");
  if (!only_pins) globs_.push_back(globs_[0] + ".*");
}

std::optional<PinPattern> PinPattern::strictest(const std::string& text,
                                                std::span<const std::string_view> paths,
                                                const std::vector<std::string>& tops,
                                                Brackets first) {
  std::vector<PinPattern> readings;
  if (first == Brackets::set) readings.push_back({text, Spelling::any_case, Brackets::set, tops});
  for (const Spelling spelling : spellings)
    readings.push_back({text, spelling, Brackets::index, tops});
  if (text.find('[') != std::string::npos) {
    for (const Spelling spelling : {Spelling::exact, Spelling::any_case})
      readings.push_back({text, spelling, Brackets::set, tops});
  }
  if (same_name(text, "all")) readings.push_back({"*", Spelling::exact, Brackets::index, {}});
  for (const PinPattern& reading : readings) {
    if (std::ranges::any_of(paths, [&](std::string_view path) { return reading.fits(path); }))
      return reading;
  }
  return std::nullopt;
}

PinPattern PinPattern::in_any_case() const {
  return {text_, std::max(spelling_, Spelling::any_case), brackets_, tops_};
}

bool PinPattern::fits(std::string_view path) const {
  if (path.empty() || !may_match(path, text_, spelling_)) return false;
  const auto top = std::ranges::find_if(tops_, [&](auto& one) { return path.starts_with(one); });
  if (top != tops_.end()) path.remove_prefix(top->size());
  if (bits_) {
    const BitName bit(path);
    if (!is_within(*bits_, bit.index)) return false;
    path = bit.vector;
  }
  const std::string key = "." + key_of(path, spelling_);
  const std::string_view leaf = std::string_view(key).substr(key.rfind('.') + 1);
  return std::ranges::any_of(globs_, [&](const std::string& glob) {
    return fits_glob(glob, glob.starts_with("*.") ? key : leaf, brackets_ == Brackets::set);
  });
}

std::vector<std::size_t> pins_named(const std::string& text, const std::vector<std::string>& names,
                                    PinPattern::Brackets first) {
  const std::vector<std::string_view> paths(names.begin(), names.end());
  const auto pattern = PinPattern::strictest(std::string(trim(text)), paths, {}, first);
  if (!pattern) fail("{}", unknown_name("pin", text, names));
  std::vector<std::size_t> indices;
  for (std::size_t n = 0; n < names.size(); ++n) {
    if (pattern->fits(names[n])) indices.push_back(n);
  }
  return indices;
}

void note_nothing_to_ignore(const std::string& text) {
  log_info(fmt::format("there is no {} to ignore", quote(text)));
}

Selection::Selection(const Request& request, std::initializer_list<const Reader*> files,
                     const std::vector<std::string>& more) {
  report_use_of(request.reading, files, IdleRate::refuse);
  if (request.pins.empty() && request.ignore.empty()) return;
  const Candidates candidates(files, more);
  pins_ = candidates.patterns_for(
      request.pins, [&](const std::string& name) { (*files.begin())->fail_to_find(name); });
  ignored_ = candidates.patterns_for(request.ignore, note_nothing_to_ignore);
}

bool Selection::has(std::string_view path, std::string_view other_path) const {
  const auto names_it = [&](const PinPattern& one) {
    return one.fits(path) || one.fits(other_path);
  };
  return (pins_.empty() || std::ranges::any_of(pins_, names_it)) &&
         std::ranges::none_of(ignored_, names_it);
}

}  // namespace camsim::wave
