#include "sim/traffic/expectations.hpp"

#include <algorithm>

namespace camsim::traffic {

void Expectations::add(const Entry& entry) {
  if (entry.ours.empty() && entry.expected.empty()) return;
  replies_.push_back(
      {entry.ours, entry.expected,
       std::ranges::count(entry.differences, Excuse::none, &Difference::excuse) > 0});
}

std::vector<std::string> Expectations::spell(ByteView heard) const {
  // The log may have a reply a little later than the wire had it.
  constexpr std::size_t most_overtaken = 256;
  std::vector<std::string> texts(heard.size(), "??");
  std::vector<bool> taken(heard.size());
  if (heard.empty()) return texts;
  std::size_t next = 0;
  for (const auto& [ours, expected, differs] : replies_) {
    const auto fits = [&, &bytes = ours](std::size_t at) {
      for (std::size_t n = 0; n < bytes.size(); ++n) {
        if (at + n >= heard.size() || taken[at + n] || heard[at + n] != bytes[n]) return false;
      }
      return true;
    };
    std::size_t at = next;
    while (at < heard.size() && at < next + most_overtaken && !fits(at)) ++at;
    if (!fits(at)) {
      for (at = next - std::min(next, most_overtaken); at < next && !fits(at);) ++at;
    }
    // At a wrong rate, the host's port has heard other bytes than the model has sent.
    const std::size_t size = fits(at) ? ours.size() : 0;
    if (size == 0 && !differs) continue;
    if (size == 0) at = next;
    for (std::size_t n = 0; n < size; ++n) texts[at + n].clear(), taken[at + n] = true;
    // Bytes beyond the model's go with its last one.
    for (std::size_t n = 0; n < expected.size(); ++n) {
      std::string& text = texts[std::max<std::size_t>(at + std::min(n + 1, size), 1) - 1];
      text += (text.empty() ? "" : " ") + (expected[n] ? to_hex({&*expected[n], 1}) : "??");
    }
    next = std::max(next, at + size);
  }
  return texts;
}

}  // namespace camsim::traffic
