// The first events of a capture, which are read ahead because they decide how it is played.
#pragma once

#include <deque>

#include "sim/boards/ports/protocol.hpp"
#include "sim/traffic/captures/capture.hpp"

namespace camsim::traffic {

class Opening {
 public:
  explicit Opening(Capture& capture);

  /// Returns the rate of the camera's first byte.
  std::optional<int> camera_baud() const;
  /// Returns when this pin of `Wiring::others` first falls.
  std::optional<Time> first_fall(std::size_t pin) const;
  /// Takes out the first level of each pin.
  std::vector<PinChange> take_first_levels();
  /// Takes out the serial bytes before the first whole request that is answered, and returns
  /// them as an exchange.
  std::optional<Exchange> take_fragment(const Protocol& protocol);

  /// Returns the next event, from here or from the capture.
  std::optional<Event> next();

 private:
  std::size_t start_of_completion(std::size_t end, const Protocol& protocol) const;

  Capture& capture_;
  std::deque<Event> events_;
};

}  // namespace camsim::traffic
