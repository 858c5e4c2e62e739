// Plays the part of a microcontroller on the CXD1261's three-wire shutter port.
#pragma once

#include "models/common/task_process.hpp"

namespace camsim {

class ShutterWordSender : public Module {
 public:
  OutputPin strobe{"strobe"}, clock{"clock"}, data{"data"};

  explicit ShutterWordSender(const sc_module_name& name);

  /// Sends the 12 bits of `word`, bit 0 first, once any word that is under way has ended.
  void send(unsigned word);
  unsigned word() const { return word_; }

 private:
  Task<> work();
  Task<> shift_out(unsigned word);

  unsigned word_ = 0x7FF;
  bool unsent_ = false;
  sc_event wanted_;
  TaskProcess worker_{"work", [this] { return work(); }};
};

}  // namespace camsim
