// One browser's place in the lab: the board that it looks at, which is its own or the shared one,
// and what it may do there. It reaches boards only through their control sockets, so any thread may
// call it, and a slow thread holds up no board. Its functions fail with messages for the user. One
// that takes a `visit` throws `Moved` unless that is the present one, or 0.
#pragma once

#include <memory>
#include <mutex>
#include <nlohmann/json_fwd.hpp>
#include <optional>

#include "models/common/time.hpp"
#include "sim/lab/web/lessons.hpp"

namespace camsim::lab {

class Seat {
 public:
  /// Thrown for a call to a board that this seat has left, or has lost by being idle.
  struct Moved {};

  /// Starts at the shared board, whose control socket is `home`.
  Seat(Path home, const Lessons& lessons);
  Seat(const Seat&) = delete;
  ~Seat();

  /// Returns where the seat is: `visit`, which numbers its stay at a board; `home`; `lesson`; its
  /// `changes`; and `fresh`, which is true until it has opened a board.
  nlohmann::json place() const;
  bool is_at_home() const;

  /// Passes a control call on to the board, if the page may make it, and returns the reply.
  nlohmann::json call(nlohmann::json request);
  /// Makes a PNG or JPEG file the board's scene.
  void show_photograph(std::string_view bytes, Tick visit);
  /// Starts the board of the `lesson`, or a new `board`; with neither, goes back to the shared one.
  void open(const nlohmann::json& request);
  /// Says whether the changes so far repair the camera of the open exercise.
  nlohmann::json judge_repair(Tick visit) const;
  /// Stops the seat's own board, if it has one.
  void close();

 private:
  struct Visit;

  std::shared_ptr<Visit> present(Tick visit = 0) const;

  Path home_;
  const Lessons& lessons_;
  mutable std::mutex mutex_;
  std::shared_ptr<Visit> visit_;
  bool fresh_ = true;
};

}  // namespace camsim::lab
