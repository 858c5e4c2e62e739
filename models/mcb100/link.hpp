// The full-duplex protocol: a count, a category and its data go in, and a byte comes out for each.
#pragma once

#include <functional>
#include <optional>

#include "models/common/bytes.hpp"
#include "models/common/time.hpp"
#include "models/mcb100/corrections.hpp"
#include "models/mcb100/count_watch.hpp"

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

  /// Notes that a byte begins to come in, and returns the one that goes out alongside it.
  Byte offer(Time now);
  /// Takes a byte that has come in whole. Returns what `offer` gave for it, and calls that first if
  /// nobody has.
  Byte exchange(Byte byte, bool framed, Time now);
  /// Call once a field. Empties the buffer, and gives up a packet that has stopped short.
  std::optional<Packet> collect(Time now);

  bool in_packet() const { return !incoming_.empty(); }
  bool full() const { return buffer_.has_value(); }
  /// Nothing that the host has sent is still to be taken or judged.
  bool at_rest() const { return !in_packet() && !full() && !count_watch_.undecided(); }

 private:
  /// What a packet found as its first start bit fell.
  enum class Opening { clear, early, buffer_full, power_on };

  void open_packet(Time now);
  void end_packet(Time now);
  void turn_away(const Bytes& packet) const;
  void check_interval(int category);
  void follow_silence(Time now);

  Source source_;
  Time timeout_;
  OldBehaviour old_;
  CountWatch count_watch_;
  bool listening_ = false;
  Bytes incoming_;
  Bytes outgoing_;
  std::optional<Byte> offered_;
  Opening opening_ = Opening::clear;
  bool ignoring_ = false;
  Time last_byte_{};
  std::optional<Packet> buffer_;
  int last_category_ = 0;   // On the wire, whether it was taken or not.
  bool explained_ = false;  // The packet under way is the end of one whose count was short.
  Time quiet_until_{};
};

}  // namespace camsim::mcb100
