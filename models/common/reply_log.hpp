// Keeps each exchange from the traffic log until its reply has left the port, or cannot.
#pragma once

#include <deque>

#include "models/common/traffic.hpp"

namespace camsim {

class ReplyLog {
 public:
  /// Why a reply does not reach the host. `why` ends the sentence "it is not sent, because".
  struct Loss {
    std::string_view cause;  ///< For Exchange::held_by.
    const char* why;
  };
  static constexpr Loss overflow{"overflow", "too many answers wait"};

  /// Keeps an exchange whose reply has joined the port's queue, and announces it once all of that
  /// has left.
  void expect(const Exchange& exchange);
  /// Announces an exchange whose reply will never leave.
  static void lose(Exchange exchange, Loss loss);

  /// Notes that the next byte of the queued replies begins to leave at `now`.
  void sent_byte(Time now);
  /// Announces how far each exchange has got, when RTS has fallen. The rest of each follows as it
  /// leaves.
  void held();
  /// Announces every kept exchange with the part of its reply that has left, and forgets them.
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
