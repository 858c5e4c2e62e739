#include "sim/traffic/captures/logs/strace_syntax.hpp"

#include <algorithm>
#include <cmath>

#include "sim/base/text.hpp"
#include "sim/traffic/captures/logs/radix.hpp"

namespace camsim::traffic {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

std::string_view take_while(std::string_view& text, std::string_view letters,
                            std::size_t most = std::string_view::npos) {
  const std::string_view taken = text.substr(0, std::min(text.find_first_not_of(letters), most));
  text.remove_prefix(taken.size());
  return taken;
}

void skip_past(std::string_view& text, char letter) {
  text = trim(text.substr(std::min(text.find(letter), text.size() - 1) + 1));
}

/// Takes C's escapes and plain letters off `text`, up to one of `ends`.
Bytes take_escaped(std::string_view& text, std::string_view ends) {
  Bytes bytes;
  while (!text.empty() && ends.find(text[0]) == ends.npos) {
    const char letter = text[0];
    text.remove_prefix(1);
    std::uint64_t value = static_cast<Byte>(letter);
    if (letter == '\\' && text.starts_with('x')) {
      text.remove_prefix(1);
      std::string_view digits = text.substr(0, 2);
      text.remove_prefix(digits.size());
      value = digits_in(digits, 16).value_or(0);
    } else if (letter == '\\' && !text.empty()) {
      std::string_view front = text.substr(0, 3);
      const std::string_view octal = take_while(front, "01234567");
      const std::size_t control = std::string_view("tnvfr").find(text[0]);
      value = digits_in(octal, 8).value_or(control != text.npos ? '\t' + control : Byte(text[0]));
      text.remove_prefix(std::max<std::size_t>(octal.size(), 1));
    }
    bytes.push_back(static_cast<Byte>(value));
  }
  return bytes;
}

}  // namespace

StraceLine::StraceLine(std::string_view line) : rest(line) {
  std::string_view after = rest;
  if (after.starts_with("[pid")) after = trim(after.substr(4));
  if (const auto number = digits_in(take_while(after, decimal_digits));
      number && after.find_first_of(" ]<") == 0 && *number < 100'000'000) {
    process = *number;
    if (after.starts_with('<')) skip_past(after, '>');
    rest = trim(after.substr(after.starts_with(']') ? 1 : 0));
  }

  after = rest;
  const std::string_view stamp = take_while(after, "0123456789:.");
  const bool is_of_day = stamp.size() >= 8 && stamp[2] == ':' && stamp[5] == ':';
  const auto seconds = wave::Stamp::in(stamp.substr(is_of_day ? 6 : 0));
  if (seconds && after.starts_with(' ')) {
    time = *seconds;
    clock = is_of_day                          ? Clock::of_day
            : time.whole + time.fraction > 1e8 ? Clock::of_epoch
                                               : Clock::since_last;
    if (is_of_day) {
      time.whole += static_cast<double>(digits_in(stamp.substr(0, 2)).value_or(0) * 3600 +
                                        digits_in(stamp.substr(3, 2)).value_or(0) * 60);
    }
    if (const std::size_t point = stamp.find('.'); point != stamp.npos)
      time_step = std::pow(0.1, static_cast<double>(stamp.size() - point - 1));
    rest = trim(after);
  }
  if (rest.starts_with("(+")) skip_past(rest, ')');
  while (rest.starts_with('[')) skip_past(rest, ']');
}

std::optional<StraceDescriptor> StraceDescriptor::take(std::string_view& text) {
  const std::optional<std::uint64_t> number = digits_in(take_while(text, decimal_digits));
  Bytes path;
  if (text.starts_with("AT_FDCWD")) text.remove_prefix(8);
  if (text.starts_with('<')) {
    text.remove_prefix(1);
    path = take_escaped(text, "<>");
  }
  const std::size_t comma = text.find(", ");
  text.remove_prefix(comma == text.npos ? text.size() : comma + 2);
  if (!number || *number > INT32_MAX) return std::nullopt;
  return StraceDescriptor{static_cast<int>(*number), {path.begin(), path.end()}};
}

std::optional<StraceCall> StraceCall::in(std::string_view text) {
  StraceCall call{take_while(text, "abcdefghijklmnopqrstuvwxyz_0123456789")};
  if (call.name.empty() || !text.starts_with('(')) return std::nullopt;
  call.arguments = text.substr(1);
  const std::size_t equals = text.rfind(" = ");
  const std::string_view before = trim(text.substr(0, equals));
  if (equals == text.npos || !before.ends_with(')')) return call;
  call.arguments = before.substr(1, before.size() - 2);
  call.result = text.substr(equals + 3);
  if (const std::size_t last = call.result.rfind(" <"); last != text.npos && text.ends_with('>')) {
    call.seconds =
        wave::number_in(call.result.substr(last + 2, call.result.size() - last - 3)).value_or(0);
  }
  return call;
}

std::optional<std::uint64_t> StraceCall::count() const {
  std::string_view text = result;
  return digits_in(take_while(text, decimal_digits));
}

Bytes strings_in(std::string_view arguments) {
  Bytes bytes;
  for (std::size_t start = arguments.find('"'); start != arguments.npos;
       start = arguments.find('"', 1)) {
    arguments.remove_prefix(start + 1);
    const Bytes string = take_escaped(arguments, "\"");
    bytes.insert(bytes.end(), string.begin(), string.end());
    if (arguments.starts_with("\"...")) break;
  }
  return bytes;
}

Bytes dumped_bytes(std::string_view line) {
  constexpr std::size_t width = 48;  // Of 16 bytes, which their letters follow.
  const std::size_t start = line.find("  ");
  Bytes bytes;
  if (!line.starts_with("| ") || start == line.npos) return bytes;
  for (const std::string& word : split(line.substr(start + 2, width), " ")) {
    if (const auto value = digits_in(word, 16)) bytes.push_back(static_cast<Byte>(*value));
  }
  return bytes;
}

}  // namespace camsim::traffic
