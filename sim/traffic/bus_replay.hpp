// Plays the host's side of one kind of bus to the model, and gives the judge both replies.
#pragma once

#include <memory>

#include "sim/traffic/judge.hpp"

namespace camsim::traffic {

class BusReplay {
 public:
  struct Parts {
    Capture& capture;
    PlayedModel& model;
    Judge& judge;
  };

  virtual ~BusReplay() = default;

  /// Takes the next of the bus's events.
  virtual void take(const Event& event) = 0;
  /// Plays what has been kept back, because one of the board's other pins is about to move.
  virtual void flush() {}
  /// Says whether the host's RTS holds the camera's replies back.
  virtual void hold(bool /*held*/) {}
  /// Takes the end of the capture.
  virtual void finish() = 0;
};

/// For a camera that answers each request once it has ended.
std::unique_ptr<BusReplay> serial_replay(BusReplay::Parts parts, UartWord word);
/// For one that sends a byte alongside each of the host's.
std::unique_ptr<BusReplay> duplex_replay(BusReplay::Parts parts, UartWord word);
std::unique_ptr<BusReplay> spi_replay(BusReplay::Parts parts);

/// The levels of an I2C bus after an edge.
struct I2cEdge {
  Time at;
  bool scl, sda;
};
/// The caller adds to `edges` as the capture is read.
std::unique_ptr<BusReplay> i2c_replay(BusReplay::Parts parts, std::deque<I2cEdge>& edges);

}  // namespace camsim::traffic
