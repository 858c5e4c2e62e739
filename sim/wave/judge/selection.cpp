#include "sim/wave/judge/selection.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

using Brackets = PinPattern::Brackets;

bool is_digit(char letter) { return std::isdigit(static_cast<unsigned char>(letter)) != 0; }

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

/// The numbers that stood between brackets: "3", "0-15", "7:4" or "7..4".
struct NumberRange {
  int ends[2]{};
  std::string_view separator = {};

  static std::optional<NumberRange> in(std::string_view text) {
    NumberRange range;
    if (!take_number(text, range.ends[0])) return std::nullopt;
    range.ends[1] = range.ends[0];
    for (const std::string_view separator : {"-", ":", ".."}) {
      if (text.starts_with(separator)) range.separator = separator;
    }
    text.remove_prefix(range.separator.size());
    if (!range.separator.empty() && !take_number(text, range.ends[1])) return std::nullopt;
    return text.empty() ? std::optional(range) : std::nullopt;
  }

  /// Reads a number off the start of `text`, and returns whether there was one.
  static bool take_number(std::string_view& text, int& number) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    text.remove_prefix(end - text.data());
    return error == std::errc();
  }

  bool has(int number) const {
    return number >= std::ranges::min(ends) && number <= std::ranges::max(ends);
  }
};

/// How many characters of `text`, from `at` on, fit what stood `inside` brackets; 0 if none do.
std::size_t size_that_fits(std::string_view inside, std::string_view text, std::size_t at,
                           Brackets brackets) {
  const std::optional<NumberRange> range = NumberRange::in(inside);
  const bool is_index = text[at] == '[';
  const bool has_dash = range && range->separator == "-";
  const bool is_set = !range || range->separator.empty() || (has_dash && brackets == Brackets::set);
  if (is_set && !(range && is_index)) return is_in_set(inside, text[at]) ? 1 : 0;
  // A range of digits may stand for a part of a number: D1[0-5] is D10 to D15.
  if (has_dash && inside.size() == 3 && !is_index) return range->has(text[at] - '0') ? 1 : 0;

  if (!is_index && at > 0 && is_digit(text[at - 1])) return 0;
  std::string_view rest = text.substr(at + (is_index ? 1 : 0));
  int number = 0;
  if (!NumberRange::take_number(rest, number) || !range->has(number)) return 0;
  if (is_index && !rest.starts_with(']')) return 0;
  return text.size() - rest.size() - at + (is_index ? 1 : 0);
}

bool fits_glob(std::string_view glob, std::string_view text, Brackets brackets) {
  std::size_t star = std::string_view::npos;
  std::size_t resume = 0;
  std::size_t g = 0;
  for (std::size_t t = 0; t < text.size();) {
    const std::string_view rest = glob.substr(g);
    if (rest.starts_with('*')) {
      star = ++g;
      resume = t;
      continue;
    }
    const std::size_t close =
        brackets != Brackets::index && rest.starts_with('[') ? rest.find(']') : rest.npos;
    std::size_t size = rest.starts_with('?') || rest.starts_with(text[t]) ? 1 : 0;
    if (close != rest.npos) size = size_that_fits(rest.substr(1, close - 1), text, t, brackets);
    if (size > 0) {
      g += close != rest.npos ? close + 1 : 1;
      t += size;
    } else if (star != std::string_view::npos) {
      g = star;
      t = ++resume;
    } else {
      return false;
    }
  }
  return glob.find_first_not_of('*', g) == std::string_view::npos;
}

/// Lists are divided at every comma, so "XV[1,3]" comes in two pieces. Empty for a whole name.
std::string advice_on_piece(std::string_view name) {
  if (std::ranges::count(name, '[') == std::ranges::count(name, ']')) return "";
  return "; a comma ends a name even within brackets, so write XV[1,3] as XV[1],XV[3]";
}

void refuse_if_piece(std::string_view name) {
  if (const std::string advice = advice_on_piece(name); !advice.empty())
    fail("unknown pin {}{}", quote(name), advice);
}

bool fits_any(const PinPattern& pattern, std::span<const std::string_view> paths) {
  return std::ranges::any_of(paths, [&](std::string_view path) { return pattern.fits(path); });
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
        if (pattern && has_wildcard(name)) note_other_spellings(name, *pattern);
        if (pattern) pattern->note_clipped_ranges(fits_any(*pattern, paths_) ? paths_ : more_);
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

  void note_other_spellings(const std::string& text, const PinPattern& pattern) const {
    const PinPattern looser = pattern.in_any_case();
    std::vector<std::string> missed;
    for (const std::string_view path : paths_) {
      if (!pattern.fits(path) && looser.fits(path)) missed.emplace_back(path);
    }
    if (!missed.empty())
      log_info(fmt::format("{} is matched exactly as it is spelt, so it does not mean {}",
                           quote(text), some_of(missed, 4)));
  }

  std::vector<std::string_view> paths_;
  std::vector<std::string_view> more_;
  std::vector<std::string> tops_;
};

}  // namespace

PinPattern::PinPattern(std::string text, Spelling spelling, Brackets brackets,
                       std::vector<std::string> tops)
    : text_(std::move(text)), spelling_(spelling), brackets_(brackets), tops_(std::move(tops)) {
  std::string key = key_of(trim(text_), spelling);
  // The dots of "[7..4]" divide no scopes.
  const std::size_t dots = key.find("..", key.find('['));
  if (dots != key.npos && brackets != Brackets::index) key.replace(dots, 2, ":");
  const bool has_scope = key.find('.') != key.npos;
  if (has_scope || !key.starts_with('*')) tops_.clear();
  // "C*" means pins, and not all that lies in a scope called "core".
  const bool only_pins =
      !has_scope && !key.starts_with('*') && (has_wildcard(key) || brackets != Brackets::index);
  globs_ = {only_pins ? key : "*." + key};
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
      readings.push_back({text, spelling, Brackets::range, tops});
  }
  if (same_name(text, "all")) readings.push_back({"*", Spelling::exact, Brackets::index, {}});
  for (const PinPattern& reading : readings) {
    if (fits_any(reading, paths)) return reading;
  }
  return std::nullopt;
}

PinPattern PinPattern::in_any_case() const {
  return {text_, std::max(spelling_, Spelling::any_case), brackets_, tops_};
}

void PinPattern::note_clipped_ranges(std::span<const std::string_view> paths) const {
  if (brackets_ != Brackets::range) return;
  for (auto open = text_.find('['); open != text_.npos; open = text_.find('[', open + 1)) {
    const std::size_t size = text_.find(']', open) - open - 1;
    const auto range = NumberRange::in(std::string_view(text_).substr(open + 1, size));
    if (!range || range->separator.empty()) continue;
    for (const int end : range->ends) {
      std::string only_end = text_;
      only_end.replace(open + 1, size, fmt::format("{0}{1}{0}", end, range->separator));
      if (!fits_any({only_end, spelling_, brackets_, tops_}, paths))
        log_info(fmt::format("{} is cut short, as there is no number {}", quote(text_), end));
    }
  }
}

bool PinPattern::fits(std::string_view path) const {
  if (path.empty() || !may_match(path, text_, spelling_)) return false;
  const auto top = std::ranges::find_if(tops_, [&](auto& one) { return path.starts_with(one); });
  if (top != tops_.end()) path.remove_prefix(top->size());
  const std::string key = "." + key_of(path, spelling_);
  const std::string_view leaf = std::string_view(key).substr(key.rfind('.') + 1);
  return std::ranges::any_of(globs_, [&](const std::string& glob) {
    return fits_glob(glob, glob.starts_with("*.") ? key : leaf, brackets_);
  });
}

std::vector<std::size_t> pins_named(const std::string& text, const std::vector<std::string>& names,
                                    PinPattern::Brackets first) {
  const std::vector<std::string_view> paths(names.begin(), names.end());
  const auto pattern = PinPattern::strictest(std::string(trim(text)), paths, {}, first);
  if (!pattern) refuse_if_piece(text);
  if (!pattern) fail("{}", unknown_name("pin", text, names));
  pattern->note_clipped_ranges(paths);
  std::vector<std::size_t> indices;
  for (std::size_t n = 0; n < names.size(); ++n) {
    if (pattern->fits(names[n])) indices.push_back(n);
  }
  return indices;
}

void note_nothing_to_ignore(const std::string& text) {
  log_info(fmt::format("there is no {} to ignore{}", quote(text), advice_on_piece(text)));
}

Selection::Selection(const Request& request, std::initializer_list<const Reader*> files,
                     const std::vector<std::string>& more) {
  report_use_of(request.reading, files);
  if (request.pins.empty() && request.ignore.empty()) return;
  const Candidates candidates(files, more);
  pins_ = candidates.patterns_for(request.pins, [&](const std::string& name) {
    refuse_if_piece(name);
    (*files.begin())->fail_to_find(name);
  });
  ignored_ = candidates.patterns_for(request.ignore, note_nothing_to_ignore);
}

bool Selection::has(std::string_view path, std::string_view other_path) const {
  const auto names_it = [&](const PinPattern& one) {
    return one.fits(path) || one.fits(other_path);
  };
  return (pins_.empty() || std::ranges::any_of(pins_, names_it)) &&
         std::ranges::none_of(ignored_, names_it);
}

std::vector<Selection> Selection::for_each_name() const {
  std::vector<Selection> all;
  for (const PinPattern& pattern : pins_) all.emplace_back(*this).pins_ = {pattern};
  return all.empty() ? std::vector{*this} : all;
}

}  // namespace camsim::wave
