#include "sim/traffic/captures/logs/log_text.hpp"

#include <algorithm>

#include "sim/base/error.hpp"

namespace camsim::traffic {

LogText::LogText(const Path& path) : path_(path), lines_(path) {
  constexpr std::size_t most_lines = 8192;
  constexpr std::size_t most_bytes = 4 << 20;
  constexpr std::string_view vcd_keywords[] = {"$date",  "$version", "$timescale",
                                               "$scope", "$var",     "$comment"};
  for (std::size_t bytes = 0; head_.size() < most_lines && bytes < most_bytes && !is_vcd_;) {
    const std::string_view line = read_line();
    if (line.empty()) break;
    head_.push_back({lines_.number(), std::string(line)});
    bytes += line.size();
    is_vcd_ = std::ranges::any_of(vcd_keywords, [&](auto word) { return line.starts_with(word); });
  }
}

std::string_view LogText::next() {
  return given_++ < head_.size() ? head_[given_ - 1].text : read_line();
}

std::size_t LogText::number() const {
  return given_ - 1 < head_.size() ? head_[given_ - 1].number : lines_.number();
}

std::string_view LogText::read_line() {
  try {
    return lines_.next();
  } catch (const InputError& error) {
    fail("{}:{}: {}", path_.string(), std::max<std::size_t>(lines_.number(), 1), error.what());
  }
}

}  // namespace camsim::traffic
