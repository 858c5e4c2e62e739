#include "sim/wave/readers/vcd_reader.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>
#include <optional>
#include <span>
#include <utility>

#include "models/common/bytes.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/readers/spelling.hpp"

namespace camsim::wave {
namespace {

constexpr std::size_t changes_in_batch = 1024;  // They stay in the first-level cache.

bool is_code(char c) { return c >= '!' && c <= '~'; }

/// The number at `at`, if the next eight characters are all digits. It joins them in pairs, then in
/// fours, within one word.
std::optional<std::uint64_t> eight_digits(const char* at) {
  constexpr std::uint64_t each_byte = 0x0101'0101'0101'0101;
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  if constexpr (std::endian::native == std::endian::big)
    std::ranges::reverse(std::as_writable_bytes(std::span(&word, 1)));
  word ^= '0' * each_byte;
  if (((word | (word + 6 * each_byte)) & 0xF0 * each_byte) != 0) return std::nullopt;
  word = (10 * word + (word >> 8)) & 0x00FF'00FF'00FF'00FF;
  word = (100 * word + (word >> 16)) & 0x0000'FFFF'0000'FFFF;
  return (10'000 * word + (word >> 32)) & 0xFFFF'FFFF;
}

Level level_from(char digit) {
  // FST has '?' for a digit that its writer did not know.
  const auto level = digit == '?' ? Level::unknown : level_of(digit);
  if (!level) fail("{} is not a logic level", quote({&digit, 1}));
  return *level;
}

/// Undoes C's escapes, in which GTKWave writes a string's blanks and odd bytes.
std::string unescaped(std::string_view text) {
  constexpr std::string_view letters = "abfnrtv", controls = "\a\b\f\n\r\t\v";
  std::string plain;
  for (std::size_t at = 0; at < text.size();) {
    if (text[at] != '\\' || at + 1 == text.size()) {
      plain += text[at++];
      continue;
    }
    const char first = text[++at];
    const bool is_hex = first == 'x';
    const std::string_view digits = is_hex ? text.substr(at + 1, 2) : text.substr(at, 3);
    unsigned code = 0;
    const auto [end, error] =
        std::from_chars(digits.data(), digits.data() + digits.size(), code, is_hex ? 16 : 8);
    if (error == std::errc()) {
      plain += static_cast<char>(code);
      at = end - text.data();
    } else {
      const std::size_t control = letters.find(first);
      plain += control == std::string_view::npos ? first : controls[control];
      ++at;
    }
  }
  return plain;
}

/// `marked` as Value::text has it.
std::string usual_form(const std::string& marked) {
  const std::string_view rest = std::string_view(marked).substr(1);
  if (marked.front() == 's') return Value::of_string(unescaped(rest));
  if (marked.front() != 'r') return Value::of_digits(marked.front(), rest);
  char* end = nullptr;
  const double real = std::strtod(&marked[1], &end);
  if (*end != '\0' || rest.empty()) fail("{} is not a real number", quote(rest));
  return Value::of_real(real);
}

}  // namespace

VcdReader::VcdReader(const Path& path)
    : Reader(path), words_(path), short_codes_(1 << 14), plain_(changes_in_batch) {
  try {
    read_header();
  } catch (const InputError& error) {
    // A pipe is read once, so its first bytes could not choose another reader.
    std::error_code missing;
    if ((path == "-" || is_fifo(path, missing)) &&
        words_.at_hand().find('\0') != std::string::npos) {
      fail(
          "{}: it is not text, and an FST, .sr or .dsl file cannot come through a pipe or "
          "standard input; save it, and give its name",
          path.string());
    }
    blame(error);
  }
}

bool VcdReader::read(std::vector<Change>& changes) {
  try {
    return read_changes(changes);
  } catch (const InputError& error) {
    blame(error);
  }
}

void VcdReader::blame(const InputError& error) const {
  const std::string_view cause = words_.cut_off() ? "the file is truncated" : error.what();
  fail("{}:{}: {}", path().string(), words_.line(), cause);
}

const VcdReader::Variable& VcdReader::variable(std::string_view code) {
  const Variable* found = slot(code, false);
  if (found == nullptr || found->first_wire < 0) fail("no $var has the code {}", quote(code));
  return *found;
}

const VcdReader::Variable& VcdReader::next_variable() {
  const std::string_view code = words_.next();
  if (code.empty()) fail_truncated();
  return variable(code);
}

bool VcdReader::read_changes(std::vector<Change>& changes) {
  while (changes.size() < changes_in_batch) {
    const std::uint64_t ticks_before = ticks_;
    read_plain_words(changes);
    // Some simulators never close their $dumpvars.
    if (ticks_ != ticks_before) in_dump_ = false;
    const std::string_view word = words_.next();
    if (word.empty()) {
      if (in_dump_ || (written_by_camsim_ && !last_was_time_)) fail_truncated();
      return !changes.empty();
    }
    last_was_time_ = word.front() == '#';
    if (last_was_time_) {
      read_time(word);
    } else if (word.front() == '$') {
      read_keyword(word);
    } else {
      read_change(word, changes);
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
  std::uint64_t last_ticks = ticks_;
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
      if (target.width != 1) break;
      *out++ = {time, target.first_wire, static_cast<Level>(first & 1)};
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
      if (!scale.holds(ticks) || scale(ticks) <= time) break;
      last_ticks = ticks;
      if (const std::uint64_t hash = scale.hash_of_rounding(ticks)) rounding_hash_ += hash;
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
  ticks_ = last_ticks;
  last_was_time_ = last_was_time;
}

void VcdReader::read_time(std::string_view word) {
  std::uint64_t ticks = 0;
  const auto [end, error] = std::from_chars(word.begin() + 1, word.end(), ticks);
  const std::string_view fraction(end, word.end());
  const bool is_decimal =
      fraction.empty() ||
      (fraction[0] == '.' && fraction.find_first_not_of("0123456789", 1) == fraction.npos);
  if (error == std::errc::invalid_argument || !is_decimal) fail("{} is not a time", quote(word));
  if (error != std::errc() || !scale_.holds(ticks)) scale_.refuse(word);
  if (ticks < ticks_) fail("time goes backwards to {}", quote(word));

  // GTKWave drops a fraction too, so a file still equals its FST.
  const bool has_fraction = fraction.find_first_not_of(".0") != fraction.npos;
  const bool merges = ticks != ticks_ && scale_(ticks) == end_;
  if ((has_fraction || merges) && !std::exchange(lost_time_, true))
    omit("", has_fraction ? "fractions of a tick" : "moments less than 1 ps apart");
  if (ticks != ticks_) rounding_hash_ += scale_.hash_of_rounding(ticks);
  ticks_ = ticks;
  end_ = scale_(ticks);
  in_dump_ = false;
}

void VcdReader::read_keyword(std::string_view word) {
  const std::string keyword = lower_case(word);
  if (keyword == "$end" || keyword.starts_with("$dump") || keyword == "$vcdclose") {
    in_dump_ = keyword != "$end";
  } else if (keyword == "$var") {
    fail("a $var cannot stand among the values");
  } else {
    read_section();
  }
}

void VcdReader::read_change(std::string_view word, std::vector<Change>& changes) {
  const auto mark = static_cast<char>(word.front() | 0x20);
  const bool is_marked =
      word.front() > '@' && (mark == 'b' || mark == 'r' || mark == 's' || mark == 'p');
  if (!is_marked) level_from(word.front());
  value_.assign(1, is_marked ? mark : 'b');
  value_ += is_marked ? word.substr(1) : word.substr(0, 1);
  // A port of an extended VCD has two more words, the strengths of its drivers.
  for (int n = 0; value_[0] == 'p' && n < 2; ++n) value_.append(" ").append(words_.next());

  const Variable& target =
      is_marked || word.size() == 1 ? next_variable() : variable(word.substr(1));
  if (target.width == 0) return set_value(target.first_wire, changes);
  if (value_[0] != 'b') return omit_once(target.first_wire, "given text or reals in place of bits");
  set_bits(target, std::string_view(value_).substr(value_.starts_with("b0b") ? 3 : 1), changes);
}

void VcdReader::set_bits(const Variable& target, std::string_view digits,
                         std::vector<Change>& changes) {
  if (digits.empty()) fail("the value has no digits");
  const int missing = target.width - static_cast<int>(digits.size());
  // A short value is padded with its first digit, unless that is a 1.
  const auto padding_for = [](char digit) { return digit == '1' ? Level::low : level_from(digit); };
  const Level padding = padding_for(digits[std::max(-missing, 0)]);
  for (int n = 0; n < -missing; ++n) {
    const Level excess = level_from(digits[n]);
    if (excess != padding && excess != Level::low)
      omit_once(target.first_wire, "given more bits than it was declared with");
  }
  for (int n = 0; n < target.width; ++n) {
    changes.push_back(
        {end_, target.first_wire + n, n < missing ? padding : level_from(digits[n - missing])});
  }
}

void VcdReader::set_value(int wire, std::vector<Change>& changes) {
  if (oddities_[wire] == Signal::Kind::event && value_ != "b1") return;
  give_value(wire, keeps_values(wire) ? usual_form(value_) : "", changes);
}

void VcdReader::omit_once(int wire, std::string_view what) {
  if (!oddities_.try_emplace(wire, Signal::Kind::logic).second) return;
  // Wires are declared in order, so a wire's first signal has that index or a later one.
  const auto signal =
      std::ranges::find(signals().begin() + wire, signals().end(), wire, &Signal::wire);
  const std::string_view path = signal->path;
  omit(std::string(path.ends_with(']') ? BitName(path).vector : path), std::string(what));
}

}  // namespace camsim::wave
