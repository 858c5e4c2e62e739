#include "sim/boards/cxd1261/shutter_word_sender.hpp"

#include <utility>

namespace camsim {

ShutterWordSender::ShutterWordSender(const sc_module_name& name) : Module(name) {
  thread([this] {
    for (;;) {
      while (!std::exchange(unsent_, false)) wait(wanted_);
      shift_out(word_);
    }
  });
}

void ShutterWordSender::send(unsigned word) {
  word_ = word;
  unsent_ = true;
  wanted_.notify(sc_core::SC_ZERO_TIME);
}

void ShutterWordSender::shift_out(unsigned word) {
  const auto put = [](OutputPin& pin, bool level) {
    sleep_for(1us);
    pin.write(level);
  };
  for (int bit = 0; bit < 12; ++bit) {
    put(clock, false);
    put(data, (word >> bit & 1) != 0);
    put(clock, true);
  }
  put(strobe, false);
  put(strobe, true);
}

}  // namespace camsim
