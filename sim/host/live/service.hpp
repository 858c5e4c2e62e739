// Something that a running board offers to the world outside, such as a serial port or a log.
#pragma once

#include "models/common/time.hpp"

namespace camsim {

/// The server calls these inside `Server::with_board`, and never from a process of the kernel.
class Service {
 public:
  Service() = default;
  Service(const Service&) = delete;
  virtual ~Service() = default;

  /// Called once all boards and services are up, when the user's old files may be replaced.
  virtual void start() {}
  /// Called each time that the board has run.
  virtual void update() {}

  /// In lockstep, what hosts have sent is taken only here, just before time moves, so that it does
  /// not matter how soon we noticed it. Returns whether there was any.
  virtual bool take_input() { return false; }
  /// Returns when a step in lockstep must end at the latest, as a host may have something to see.
  virtual Time next_stop() { return never; }
  /// Returns whether a host may be waiting for a pin to change.
  virtual bool watches_pins() const { return false; }
  /// Returns whether a host may be waiting for a frame, or for a change in the video signal.
  virtual bool may_bring_frames() const { return false; }

  /// Returns whether all that hosts sent has been dealt with. At the end of a run, the board goes
  /// on until every service says so.
  virtual bool drained() { return true; }
  /// Called last, to complete the service's files.
  virtual void finish() {}
};

}  // namespace camsim
