#include "sim/boards/cxd1261/shutter_word_sender.hpp"

#include <utility>

namespace camsim {

ShutterWordSender::ShutterWordSender(const sc_module_name& name) : Module(name) {}

Task<> ShutterWordSender::work() {
  for (;;) {
    while (!std::exchange(unsent_, false)) co_await wait_for(wanted_);
    co_await shift_out(word_);
  }
}

void ShutterWordSender::send(unsigned word) {
  word_ = word;
  unsent_ = true;
  wanted_.notify(sc_core::SC_ZERO_TIME);
}

Task<> ShutterWordSender::shift_out(unsigned word) {
  constexpr Time step = 1us;
  for (int bit = 0; bit < 12; ++bit) {
    co_await wait_for(step);
    clock.write(false);
    co_await wait_for(step);
    data.write((word >> bit & 1) != 0);
    co_await wait_for(step);
    clock.write(true);
  }
  co_await wait_for(step);
  strobe.write(false);
  co_await wait_for(step);
  strobe.write(true);
}

}  // namespace camsim
