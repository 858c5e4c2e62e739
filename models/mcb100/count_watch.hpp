// Recognises a host whose count leaves out itself, or the category as well. The module sees only a
// packet that ends early, and one or two stray bytes after it.
#pragma once

#include "models/common/bytes.hpp"
#include "models/common/time.hpp"

namespace camsim::mcb100 {

class CountWatch {
 public:
  /// Starts to watch for stray bytes after `packet`, which has just reached its count.
  void follow(const Bytes& packet, Time now);
  /// Notes that a start bit has fallen at `now`.
  void byte_begins(Time now);
  /// Notes a byte from the host, and the `reply` that went out alongside it.
  void take(Byte byte, Byte reply, Time now);

  /// Returns whether the last bytes may be strays, which only a silence after them can show.
  bool undecided() const { return !strays_.empty(); }
  /// Returns whether a silence has now shown the last bytes to be strays, and reports them. If the
  /// host may have stopped at a flag of 01 instead, the report waits up to `retry_timeout` for its
  /// packet to come again.
  bool judge(Time now, Time retry_timeout);

 private:
  void report();

  Bytes packet_;
  Bytes strays_;
  bool unbroken_ = true;  // No pause came between the packet and its strays.
  bool flagged_ = false;  // The first stray was answered with 01.
  bool awaits_retry_ = false;
  Time last_byte_{};
};

}  // namespace camsim::mcb100
