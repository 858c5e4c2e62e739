// The host's side of a captured serial link. It gathers bytes that follow each other without a gap,
// plays them to the model, and keeps them until an answer claims them.
#pragma once

#include "sim/traffic/bus_replay.hpp"

namespace camsim::traffic {

struct HostByte {
  SerialByte byte;
  Time at, end;  ///< In the capture.
  /// Counts the times that the host has begun to speak anew.
  std::int64_t turn;
  Time played_at = {}, played_end = {};  ///< In the model.

  /// On a duplex link: the byte that went the other way, and when it began.
  struct Echo {
    SerialByte byte;
    Time at;
  };
  std::optional<Echo> echo = {};
  std::optional<Echo> our_echo = {};
};

class HostLine {
 public:
  HostLine(BusReplay::Parts parts, UartWord word);

  /// Returns whether the byte cannot join those that are gathered, which must then be played.
  bool breaks_off(const Event& event) const;
  void gather(const Event& event);
  void hear_camera() { camera_spoke_ = true; }

  /// Runs the model to where the gathered bytes begin.
  void approach();
  /// Plays them, after `approach`.
  void play();

  /// Returns the time for which a byte has the wire.
  Time frame_time(const SerialByte& byte) const;
  /// Returns the model's time at which all played bytes are out, which is now at the earliest.
  Time idle_from() const;
  /// Returns how far the measured time between two bytes may be from the true one.
  Time uncertainty(Time between) const;

  /// Returns what is wrong with the rate or the frame of one of the camera's bytes.
  std::optional<Difference> flaw_of(const SerialByte& byte) const;

  std::deque<HostByte> gathered;
  std::deque<HostByte> played;

 private:
  Time bit_time(const SerialByte& byte) const;

  Capture& capture_;
  PlayedModel& model_;
  Judge& judge_;
  HostSerial& cable_;
  UartWord word_;
  bool camera_spoke_ = false;
  std::optional<int> baud_;
  std::int64_t turn_ = 0;
  Time last_end_{};
  Time played_end_{};
  Bytes unfinished_;  // Since the last whole request.
};

/// Returns the values of `bytes`.
template <typename Range>
Bytes values_of(const Range& bytes) {
  Bytes values;
  for (const HostByte& one : bytes) values.push_back(one.byte.value);
  return values;
}

}  // namespace camsim::traffic
