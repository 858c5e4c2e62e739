// Recognises a host whose count leaves out itself, or the category as well. The module sees only a
// packet that ends early, and one or two stray bytes after it.
#pragma once

#include "models/common/bytes.hpp"
#include "models/common/time.hpp"

namespace camsim::mcb100 {

class CountWatch {
 public:
  /// This packet has just reached its count.
  void follow(const Bytes& packet, Time now);
  void byte_begins(Time now);
  void take(Byte byte, Time now);

  /// The last bytes may be strays, which only a silence after them can show.
  bool undecided() const { return !strays_.empty(); }
  /// Reports them once that silence has come. Returns whether it has now.
  bool judge(Time now);

 private:
  Bytes packet_;
  Bytes strays_;
  bool unbroken_ = true;  // No pause came between the packet and its strays.
  Time last_byte_{};
};

}  // namespace camsim::mcb100
