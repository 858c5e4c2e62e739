// Plays the part of a microcontroller on the CXD1261's three-wire shutter port.
#pragma once

#include "models/common/systemc.hpp"

namespace camsim {

class ShutterWordSender : public Module {
 public:
  OutputPin strobe{"strobe"}, clock{"clock"}, data{"data"};

  explicit ShutterWordSender(const sc_module_name& name);

  /// Bit 0 goes first. A word that is under way is finished before.
  void send(unsigned word);
  unsigned word() const { return word_; }

 private:
  void shift_out(unsigned word);

  unsigned word_ = 0x7FF;
  bool unsent_ = false;
  sc_event wanted_;
};

}  // namespace camsim
