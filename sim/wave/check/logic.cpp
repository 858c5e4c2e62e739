#include "sim/wave/check/logic.hpp"

namespace camsim::wave {

void Logic::adopt(std::unique_ptr<Process> process, const std::vector<Tap>& triggers) {
  const std::size_t word = processes_.size() / 64;
  const std::uint64_t bit = std::uint64_t{1} << processes_.size() % 64;
  processes_.push_back(std::move(process));
  due_.resize(word + 1);
  for (const Tap& tap : triggers) {
    for (const bool value : {false, true}) {
      if (!tap.accepts(value)) continue;
      std::vector<Net::Listeners>& listeners = tap.net->listeners[value ? 1 : 0];
      if (listeners.empty() || listeners.back().word != word) listeners.push_back({word, 0});
      listeners.back().bits |= bit;
    }
  }
}

void Logic::mark_unusual() {
  if (is_unusual_ || due_.empty()) return;
  is_unusual_ = true;
  due_.assign(due_.size(), ~std::uint64_t{0});
  due_.back() >>= 64 * due_.size() - processes_.size();
}

}  // namespace camsim::wave
