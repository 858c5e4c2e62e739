#include "sim/wave/readers/vcd_reader.hpp"

#include <endian.h>

#include <charconv>
#include <cstring>
#include <optional>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

constexpr std::size_t changes_in_batch = 1024;  // They stay in the first-level cache.

[[noreturn]] void fail_truncated() { fail("the file is truncated"); }

bool is_code(char c) { return c >= '!' && c <= '~'; }

/// The number at `at`, if the next eight characters are all digits. It joins them in pairs, then in
/// fours, within one word.
std::optional<std::uint64_t> eight_digits(const char* at) {
  constexpr std::uint64_t each_byte = 0x0101'0101'0101'0101;
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  word = le64toh(word) ^ '0' * each_byte;
  if (((word | (word + 6 * each_byte)) & 0xF0 * each_byte) != 0) return std::nullopt;
  word = (10 * word + (word >> 8)) & 0x00FF'00FF'00FF'00FF;
  word = (100 * word + (word >> 16)) & 0x0000'FFFF'0000'FFFF;
  return (10'000 * word + (word >> 32)) & 0xFFFF'FFFF;
}

/// sigrok notes "Acquisition with 2/8 channels at 24 MHz".
std::optional<double> hertz_at_end(const std::vector<std::string>& words) {
  if (words.size() < 2) return std::nullopt;
  const std::string unit = lower_case(words.back());
  const double scale = unit == "hz"    ? 1
                       : unit == "khz" ? 1e3
                       : unit == "mhz" ? 1e6
                       : unit == "ghz" ? 1e9
                                       : 0;
  if (scale == 0) return std::nullopt;
  return scale * parse_number(words[words.size() - 2], 1e-3, 1e12);
}

}  // namespace

Level level_from(char digit) {
  switch (digit) {
    // clang-format off
    case '0': case 'l': case 'L': return Level::low;
    case '1': case 'h': case 'H': return Level::high;
    case 'z': case 'Z': return Level::released;
    case 'x': case 'X': case 'u': case 'U': case 'w': case 'W': case '-': return Level::unknown;
    // clang-format on
    default:
      fail("{} is not a logic level", quote({&digit, 1}));
  }
}

template <typename Work>
auto VcdReader::blaming_the_line(Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    fail("{}:{}: {}", path().string(), words_.line(),
         words_.cut_off() ? "the file is truncated" : error.what());
  }
}

VcdReader::VcdReader(const Path& path)
    : Reader(path), words_(path), short_codes_(1 << 14), plain_(changes_in_batch) {
  blaming_the_line([this] { read_header(); });
}

bool VcdReader::read(std::vector<Change>& changes) {
  return blaming_the_line([&] { return read_changes(changes); });
}

std::vector<std::string> VcdReader::read_section() {
  constexpr std::size_t most_kept = 32;
  std::vector<std::string> section;
  for (std::string_view word = words_.next(); !same_name(word, "$end"); word = words_.next()) {
    if (word.empty()) fail_truncated();
    if (section.size() < most_kept) section.emplace_back(word);
  }
  return section;
}

void VcdReader::read_header() {
  constexpr std::size_t longest_scope = 1024;
  std::vector<std::size_t> scope_starts;
  std::string scope;
  Time sample_period{};
  std::string keyword = lower_case(words_.next());
  // sigrok-cli may put a line "META samplerate: N" first.
  if (keyword == "meta") {
    words_.next(), words_.next();
    keyword = lower_case(words_.next());
  }
  if (!keyword.starts_with('$'))
    fail("{}", keyword.empty() ? "the file is empty" : "not a VCD file");
  for (; keyword != "$enddefinitions"; keyword = lower_case(words_.next())) {
    if (keyword.empty()) fail_truncated();
    if (!keyword.starts_with('$')) fail("expected a keyword, not {}", quote(keyword));
    const std::vector<std::string> words = read_section();
    if (keyword == "$var") {
      declare_variable(scope, words);
    } else if (keyword == "$scope") {
      scope_starts.push_back(scope.size());
      if (words.size() > 1) scope += words[1] + ".";
      if (scope.size() + scope_starts.size() > longest_scope) fail("scopes are nested too deep");
    } else if (keyword == "$upscope" && !scope_starts.empty()) {
      scope.resize(scope_starts.back());
      scope_starts.pop_back();
    } else if (keyword == "$timescale") {
      scale_ = TickScale::parse(join(words, ""));
    } else if (keyword == "$version") {
      written_by_camsim_ = !words.empty() && same_name(words[0], "camsim");
    } else if (keyword == "$comment" && !words.empty()) {
      if (same_name(words[0], "clock") && written_by_camsim_) clock_hertz_ = hertz_at_end(words);
      if (same_name(words[0], "acquisition"))
        sample_period = from_seconds(1 / hertz_at_end(words).value_or(1e12));
    }
  }
  read_section();
  resolution_ = std::max(scale_.tick(), sample_period);
}

void VcdReader::declare_variable(const std::string& scope, const std::vector<std::string>& words) {
  constexpr std::size_t longest_name = 1024;
  if (words.size() < 4) fail("$var needs a type, a width, a code and a name");
  const std::string type = lower_case(words[0]);
  Variable& known = *slot(words[2], true);
  if (type.starts_with("real") || type == "string" || type == "event") {
    known = {0, 0};
    return;
  }
  const int width = static_cast<int>(parse_integer(words[1], 1, widest_vector));
  if (known.first_wire < 0) known = {allocate_wires(width), width};
  if (known.width != width) fail("the code {} is declared with two widths", quote(words[2]));
  const std::string name = join({words.begin() + 3, words.end()}, " ");
  if (name.size() > longest_name) fail("a name is longer than {} characters", longest_name);
  declare(scope, name, width, known.first_wire);
}

VcdReader::Variable* VcdReader::slot(std::string_view code, bool create) {
  const auto digit = [&](std::size_t n) { return static_cast<unsigned char>(code[n]); };
  if (code.size() == 1) return &short_codes_[digit(0)];
  if (code.size() == 2 && (digit(0) | digit(1)) < 128)
    return &short_codes_[digit(0) << 7 | digit(1)];
  if (create) return &long_codes_[std::string(code)];
  const auto found = long_codes_.find(std::string(code));
  return found == long_codes_.end() ? nullptr : &found->second;
}

const VcdReader::Variable& VcdReader::variable(std::string_view code) {
  const Variable* found = slot(code, false);
  if (found == nullptr || found->first_wire < 0) fail("no $var has the code {}", quote(code));
  return *found;
}

bool VcdReader::read_changes(std::vector<Change>& changes) {
  while (changes.size() < changes_in_batch) {
    read_plain_words(changes);
    const std::string_view word = words_.next();
    if (word.empty()) {
      if (in_dump_ || (written_by_camsim_ && !last_was_time_)) fail_truncated();
      return !changes.empty();
    }
    const char first = word.front();
    last_was_time_ = first == '#';
    if (first == '#') {
      read_time(word);
    } else if (first == '$') {
      read_keyword(word);
    } else if (first == 'b' || first == 'B') {
      read_vector(word, changes);
    } else if (first > '1' && std::string_view("rRsS").find(first) != std::string_view::npos) {
      if (words_.next().empty()) fail_truncated();
    } else {
      const Level level = (first | 1) == '1' ? static_cast<Level>(first & 1) : level_from(first);
      const Variable& target = variable(word.substr(1));
      if (target.width > 0) changes.push_back({end_, target.first_wire + target.width - 1, level});
    }
  }
  return true;
}

// Nearly all of a large file is times, and 0 or 1 for short codes. This takes those, and stops at
// any other word and at anything wrong, for read_changes to deal with.
void VcdReader::read_plain_words(std::vector<Change>& changes) {
  constexpr int most_digits = 19;  // That cannot overflow.
  const std::string_view text = words_.at_hand();
  const char* at = text.data();
  const char* const end = at + text.size();
  const Variable* const variables = short_codes_.data();
  const TickScale scale = scale_;
  Time time = end_;
  bool last_was_time = last_was_time_;
  Change* out = plain_.data();
  const Change* const full = out + (changes_in_batch - changes.size());

  while (at != end && out != full) {
    const char first = *at;
    if ((first | 1) == '1') {
      if (!is_code(at[1])) break;
      const bool one_character = Words::is_blank(at[2]);
      if (!one_character && !(is_code(at[2]) && Words::is_blank(at[3]))) break;
      const Variable target = variables[one_character ? at[1] : at[1] << 7 | at[2]];
      if (target.width == 0) break;
      *out++ = {time, target.first_wire + target.width - 1, static_cast<Level>(first & 1)};
      at += one_character ? 3 : 4;
      last_was_time = false;
    } else if (first == '#') {
      const char* const digits = at + 1;
      const char* next = digits;
      std::uint64_t ticks = 0;
      if (const auto start = end - next > 8 ? eight_digits(next) : std::nullopt) {
        ticks = *start;
        next += 8;
      }
      for (; *next >= '0' && *next <= '9'; ++next) ticks = 10 * ticks + (*next - '0');
      if (next == digits || next - digits > most_digits || !Words::is_blank(*next)) break;
      if (!scale.holds(ticks) || scale(ticks) < time) break;
      time = scale(ticks);
      at = next + 1;
      last_was_time = true;
    } else if (Words::is_blank(first)) {
      ++at;
    } else {
      break;
    }
  }
  changes.insert(changes.end(), plain_.data(), out);
  words_.skip_to(at);
  end_ = time;
  last_was_time_ = last_was_time;
}

void VcdReader::read_time(std::string_view word) {
  std::uint64_t ticks = 0;
  const auto [end, error] = std::from_chars(word.begin() + 1, word.end(), ticks);
  if (error != std::errc() || end != word.end()) fail("{} is not a time", quote(word));
  if (!scale_.holds(ticks)) fail("{} is more than 50 days", quote(word));
  const Time time = scale_(ticks);
  if (time < end_) fail("time goes backwards to {}", quote(word));
  end_ = time;
}

void VcdReader::read_vector(std::string_view word, std::vector<Change>& changes) {
  digits_ = word.substr(1);
  const std::string_view code = words_.next();
  if (code.empty()) fail_truncated();
  const Variable& target = variable(code);
  if (target.width == 0) return;
  const int missing = target.width - static_cast<int>(digits_.size());
  if (digits_.empty() || missing < 0) fail("the value does not fit {} bits", target.width);
  // A short value is padded with its first digit, unless that is a 1.
  const Level first = level_from(digits_.front());
  const Level padding = first == Level::high ? Level::low : first;
  for (int n = 0; n < target.width; ++n) {
    changes.push_back(
        {end_, target.first_wire + n, n < missing ? padding : level_from(digits_[n - missing])});
  }
}

void VcdReader::read_keyword(std::string_view word) {
  const std::string keyword = lower_case(word);
  if (keyword == "$comment") {
    read_section();
  } else if (keyword == "$end" || keyword == "$dumpvars" || keyword == "$dumpall" ||
             keyword == "$dumpon" || keyword == "$dumpoff") {
    in_dump_ = keyword != "$end";
  } else {
    fail("{} cannot stand among the values", quote(word));
  }
}

}  // namespace camsim::wave
