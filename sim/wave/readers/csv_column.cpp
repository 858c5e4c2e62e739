#include "sim/wave/readers/csv_column.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

/// 0 if the note names no radix.
int radix_named(const std::string& note) {
  if (note.starts_with("hex")) return 16;
  if (note.starts_with("bin")) return 2;
  if (note.starts_with("oct")) return 8;
  return note.find("signed") != std::string::npos || note.starts_with("dec") ? 10 : 0;
}

bool has_hex_mark(std::string_view cell) {
  return cell.starts_with("0x") || cell.starts_with("0X");
}

std::string_view digits_of(std::string_view cell, int radix) {
  const bool marked = has_hex_mark(cell) || (radix == 2 && cell.starts_with("0b"));
  return cell.substr(marked && cell.size() > 2 ? 2 : 0);
}

bool has_only(std::string_view cell, std::string_view digits) {
  return cell.find_first_not_of(digits) == std::string_view::npos;
}

bool is_hex(std::string_view cell) {
  return has_only(digits_of(cell, 16), "0123456789abcdefABCDEFxXzZuU");
}

/// "12.0" or "1.200000E+01", as oscilloscopes and spreadsheets write a bus. "1E1" is hexadecimal.
bool is_float(std::string_view cell) {
  return cell.find_first_of(".,+") != std::string_view::npos && number_in(cell);
}

bool is_decimal(std::string_view cell) {
  return has_only(cell, "-0123456789xXzZuU") || is_float(cell);
}

/// The channels of an oscilloscope's logic pod: Rigol's "D7-D0", or Keysight's "D0-D7".
std::optional<BitRange> pod_in(std::string_view label) {
  const std::vector<std::string> ends = split(lower_case(label), "- ");
  if (ends.size() != 2 || !ends[0].starts_with('d') || !ends[1].starts_with('d'))
    return std::nullopt;
  const auto range = BitRange::in(fmt::format("[{}:{}]", ends[0].substr(1), ends[1].substr(1)));
  return range && (range->width() == 8 || range->width() == 16) ? range : std::nullopt;
}

/// What the first cells of a column have in common.
struct Look {
  const Cells& cells;

  template <typename Test>
  bool all(Test test) const {
    return std::all_of(cells.begin(), cells.end(), test);
  }

  /// One bad cell is an error at its line, and does not make the column one of text.
  template <typename Test>
  bool most(Test test) const {
    return 2 * std::count_if(cells.begin(), cells.end(), test) >= std::ssize(cells);
  }

  bool has_size(std::size_t size) const {
    return all([&](std::string_view cell) { return cell.size() == size; });
  }

  /// For a bus whose radix the file does not state.
  int likely_radix(int width) const {
    const auto is_binary = [](std::string_view cell) {
      return has_only(digits_of(cell, 2), "01xXzZuU");
    };
    if (!all([](std::string_view cell) { return !has_hex_mark(cell); })) return 16;
    if (all(is_binary) && (has_size(width) || has_size(width + 2))) return 2;
    const bool has_sign = !all([](std::string_view cell) { return !cell.starts_with('-'); });
    return has_sign || most(is_float) || (all(is_decimal) && !has_size((width + 3) / 4)) ? 10 : 16;
  }

  /// "0x5A", or "00" and "a5": neither levels nor the numbers of an oscilloscope.
  bool is_unlabelled_hex() const {
    if (!all(is_hex)) return false;
    const auto is_plain = [](std::string_view cell) {
      return level_in(cell) || (number_in(cell) && !cell.starts_with('0'));
    };
    return all(has_hex_mark) || (has_size(cells[0].size()) && !all(is_plain) && !most(level_in)) ||
           (has_size(1) &&
            std::ranges::count_if(cells, [&](auto cell) { return !is_plain(cell); }) > 1);
  }

  int widest(int radix) const {
    if (radix == 10) return 64;
    std::size_t digits = 1;
    for (const std::string_view cell : cells)
      digits = std::max(digits, digits_of(cell, radix).size());
    // Where leading zeros are dropped, a later cell may be longer.
    const auto bits = static_cast<int>(digits) * std::countr_zero(static_cast<unsigned>(radix));
    return has_size(cells[0].size()) ? bits : std::max(bits, 32);
  }
};

void decode_decimal(std::string_view cell, std::span<Level> levels) {
  std::string whole;
  if (const auto number = is_float(cell) ? number_in(cell) : std::nullopt) {
    if (*number != std::floor(*number) || std::abs(*number) >= 0x1p53)
      fail("{} is not an exact whole number", quote(cell));
    cell = whole = fmt::format("{:.0f}", *number);
  }
  const bool negative = cell.starts_with('-');
  const std::string_view digits = cell.substr(negative ? 1 : 0);
  std::uint64_t size = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), size);
  if (error != std::errc() || end != digits.end()) fail("{} is not a decimal number", quote(cell));
  const bool below_zero = negative && size > 0;
  const std::size_t needed = below_zero ? std::bit_width(size - 1) + 1 : std::bit_width(size);
  if (needed > levels.size()) fail("{} does not fit {} bits", quote(cell), levels.size());
  const std::uint64_t bits = below_zero ? 0 - size : size;
  for (std::size_t n = 0; n < levels.size(); ++n) {
    const bool high = n < 64 ? (bits >> n & 1) != 0 : below_zero;
    levels[levels.size() - 1 - n] = high ? Level::high : Level::low;
  }
}

/// A voltage beyond the channel's range may be written as infinite.
std::optional<double> voltage_in(std::string_view cell) {
  if (const auto number = number_in(cell)) return number;
  const bool negative = cell.starts_with('-');
  if (!has_name({"∞", "inf", "infinity"}, cell.substr(negative ? 1 : 0))) return std::nullopt;
  return negative ? -HUGE_VAL : HUGE_VAL;
}

void decode_bus(std::string_view cell, int radix, std::span<Level> levels) {
  const std::string_view digits = digits_of(cell, radix);
  if (digits.empty()) fail("the cell is empty");
  if (has_only(digits, "xXuU") || has_only(digits, "zZ"))
    return void(std::ranges::fill(levels, level_of(digits[0]).value_or(Level::unknown)));
  if (radix == 10) return decode_decimal(cell, levels);

  std::ranges::fill(levels, Level::low);
  std::ptrdiff_t next = std::ssize(levels) - 1;
  for (std::size_t left = digits.size(); left > 0; --left) {
    const char* digit = &digits[left - 1];
    unsigned value = 0;
    const bool is_digit = std::from_chars(digit, digit + 1, value, radix).ec == std::errc();
    if (!is_digit && !has_only({digit, 1}, "xXzZuU"))
      fail("{} is not a number in base {}", quote(cell), radix);
    for (int weight = 1; weight < radix; weight *= 2, --next) {
      const Level bit = (value & weight) != 0 ? Level::high : Level::low;
      if (next >= 0) levels[next] = is_digit ? bit : level_of(*digit).value_or(Level::unknown);
      if (next < 0 && bit == Level::high)
        fail("{} does not fit {} bits", quote(cell), levels.size());
    }
  }
}

}  // namespace

std::optional<double> volts_in(std::string_view unit) {
  const std::vector<std::string> words = split(lower_case(unit), " []()");
  if (words.size() != 1) return std::nullopt;
  if (words[0] == "kv") return 1e3;
  if (words[0] == "mv") return 1e-3;
  if (has_name({"uv", "µv", "μv", "\xB5v"}, words[0])) return 1e-6;
  return has_name({"v", "volt", "volts", "voltage"}, words[0]) ? std::optional(1.0) : std::nullopt;
}

void Column::classify(const Cells& first_cells) {
  const Look look{first_cells};
  const auto range = BitRange::in(label);
  const std::string remark = lower_case(note);
  const int stated = radix_named(remark);
  const auto is_sample = [](std::string_view cell) { return level_in(cell) || number_in(cell); };

  if (first_cells.empty() || remark == "ascii" || remark == "real") {
    kind = Kind::text;
    return;
  }
  if (const auto pod = pod_in(label)) {
    kind = Kind::bus;
    width = pod->width();
    radix = stated != 0 ? stated : look.most(has_hex_mark) || !look.most(is_decimal) ? 16 : 10;
    first_channel = std::min(pod->left, pod->right);
  } else if (const auto volts = volts_in(note)) {
    kind = Kind::analogue;
    volts_per_unit = *volts;
  } else if (range || (stated != 0 && !look.all(level_in)) || look.is_unlabelled_hex()) {
    radix = stated != 0 ? stated : range ? look.likely_radix(range->width()) : 16;
    width = range ? range->width() : look.widest(radix);
    kind = look.most(radix == 10 ? is_decimal : is_hex) ? Kind::bus : Kind::text;
  } else if (!look.most(is_sample)) {
    kind = Kind::text;
  } else if (!look.all([](std::string_view cell) { return level_in(cell) || !number_in(cell); })) {
    kind = Kind::analogue;
  }
}

void Column::decode(std::string_view cell, const std::optional<Threshold>& threshold,
                    std::span<Level> levels) {
  if (kind == Kind::bus) return decode_bus(cell, radix, levels);
  // Without a threshold, levels are taken as long as there are any, so that an error finds its
  // line.
  const auto level = level_in(cell);
  if (level && (kind == Kind::logic || !threshold || !number_in(cell))) {
    levels[0] = *level;
    return;
  }
  // An oscilloscope leaves a cell empty where a channel has no sample.
  if (kind == Kind::analogue && cell.empty()) return;
  const auto number = kind == Kind::analogue ? voltage_in(cell) : number_in(cell);
  if (!number) fail("{} is not a {}", quote(cell), kind == Kind::logic ? "logic level" : "number");
  if (!threshold && (*number == 0 || *number == 1)) {
    levels[0] = *number == 1 ? Level::high : Level::low;
    return;
  }
  if (!threshold) {
    fail(
        "{} is not a logic level; for an analogue channel give the level between low and high, "
        "as in --threshold 1.5V",
        quote(cell));
  }
  kind = Kind::analogue;
  const auto was_high =
      levels[0] <= Level::high ? std::optional(levels[0] == Level::high) : std::nullopt;
  levels[0] = threshold->is_high(*number * volts_per_unit, was_high) ? Level::high : Level::low;
}

}  // namespace camsim::wave
