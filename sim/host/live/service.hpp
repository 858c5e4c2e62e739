#pragma once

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
  /// Asked when the run is over: the board goes on for as long as one says no.
  virtual bool drained() { return true; }
  virtual void finish() {}
};

}  // namespace camsim
