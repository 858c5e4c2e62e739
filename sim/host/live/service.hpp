#pragma once

#include "models/common/time.hpp"

namespace camsim {

/// Something that a running board offers to the world outside.
class Service {
 public:
  Service() = default;
  Service(const Service&) = delete;
  virtual ~Service() = default;

  /// All services are up, so the user's old files may now be replaced.
  virtual void start() {}
  /// Called outside the kernel, each time that the board has run.
  virtual void update() {}

  /// In lockstep, what hosts have sent is taken only here, just before time moves, so that it does
  /// not matter how soon we noticed it. Returns whether there was any.
  virtual bool take_input() { return false; }
  /// In lockstep, the board stops here at the latest, because a host may have something to see.
  virtual Time attention_due() { return never; }
  /// A host may be waiting for a pin to change.
  virtual bool watches_pins() const { return false; }
  /// Or for a frame, or a change in the video signal.
  virtual bool may_bring_frames() const { return false; }

  /// Asked when the run is over: the board goes on for as long as one says no.
  virtual bool drained() { return true; }
  virtual void finish() {}
};

}  // namespace camsim
