// The full-duplex protocol: a count, a category and its data go in, and a byte comes out for each.
#pragma once

#include <functional>
#include <optional>

#include "models/common/bytes.hpp"
#include "models/common/constants.hpp"
#include "models/common/time.hpp"

namespace camsim::mcb100 {

struct Packet {
  int category;
  Bytes data;
  Bytes reply = {};  ///< What went out meanwhile.
};

class Link {
 public:
  /// Gives a category's output. Its bytes count from 1.
  using Source = std::function<Byte(int category, int byte)>;

  Link(Source source, Constants& constants);

  /// Forgets everything, and turns packets away until `listen`.
  void reset();
  void listen() { listening_ = true; }
  bool listening() const { return listening_; }

  Byte exchange(Byte byte, bool framed, Time now);
  /// Call once a field. Empties the buffer, and gives up a packet that has stopped short.
  std::optional<Packet> collect(Time now);

  bool in_packet() const { return !incoming_.empty(); }
  bool full() const { return buffer_.has_value(); }

 private:
  Byte begin_packet(Time now);
  void end_packet(Time now);

  Source source_;
  Time timeout_;
  bool listening_ = false;
  Bytes incoming_;
  Bytes outgoing_;
  bool ignoring_ = false;
  bool came_early_ = false;
  Time last_byte_{};
  std::optional<Packet> buffer_;
  int last_category_ = 0;
  Time quiet_until_{};
};

}  // namespace camsim::mcb100
