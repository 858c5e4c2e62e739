// One browser's place in the lab: the board that it looks at, which is its own or the shared one,
// and what it may do there. It reaches boards only through their control sockets, so any thread may
// call it, and a slow one holds up no board.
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
  /// A call was meant for a board that this seat has left, or has lost by being idle.
  struct Moved {};

  /// It begins at the shared board.
  Seat(Path home, const Lessons& lessons);
  Seat(const Seat&) = delete;
  ~Seat();

  /// Where it is: `visit`, which numbers its stay at a board; `home`; `lesson`; its `changes`;
  /// and `fresh`, until it has chosen a place.
  nlohmann::json place() const;
  bool is_at_home() const;

  /// These fail with a message for the user. `visit` is 0 for whichever it is.
  nlohmann::json call(nlohmann::json request);
  void show_photograph(std::string_view bytes, Tick visit);
  /// Starts the board of the `lesson`, or a new `board`; with neither, goes back to the shared one.
  void open(const nlohmann::json& request);
  /// Of the exercise that is open.
  nlohmann::json judge_repair(Tick visit) const;
  /// Stops its own board.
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
