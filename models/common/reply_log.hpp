// Keeps each exchange from the traffic log until its reply has left the port, or cannot.
#pragma once

#include <deque>

#include "models/common/traffic.hpp"

namespace camsim {

class ReplyLog {
 public:
  struct Loss {
    std::string_view cause;  ///< For Exchange::held_by.
    const char* why;
  };
  static constexpr Loss overflow{"overflow", "too many answers wait"};

  /// Its reply has joined those that wait.
  void expect(const Exchange& exchange);
  /// Its reply will never leave.
  static void lose(Exchange exchange, Loss loss);

  /// The next byte of the replies is on its way.
  void sent_byte(Time now);
  /// RTS is low: tells how far each exchange has got. The rest follows as it leaves.
  void held();
  void lose_all(Loss loss);

 private:
  struct Waiting {
    Exchange exchange;
    std::size_t sent = 0;
  };

  static Exchange cut_short(const Waiting& waiting);

  std::deque<Waiting> waiting_;
};

}  // namespace camsim
