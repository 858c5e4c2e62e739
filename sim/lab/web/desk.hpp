// The lab's front desk. It gives each browser a seat, up to a limit, and clears those that are
// idle.
#pragma once

#include <chrono>
#include <condition_variable>
#include <map>
#include <thread>

#include "sim/base/error.hpp"
#include "sim/lab/web/seat.hpp"

namespace camsim::lab {

class Desk {
 public:
  struct Options {
    Path home;  ///< The control socket of the board that the user started.
    std::string home_board;
    std::vector<Path> lessons;
    Tick seats;
    Time idle;
    /// Otherwise a browser that finds another at that board is told to start one of its own.
    bool shares_home;
  };

  struct Full : InputError {
    using InputError::InputError;
  };

  explicit Desk(const Options& options);

  /// Any thread may call these. They fail with a message for the user.
  std::shared_ptr<Seat> seat_of(const std::string& browser);
  nlohmann::json call(Seat& seat, nlohmann::json request);
  /// Stops the browsers' own boards, for which their calls may be waiting.
  void close();

 private:
  using WallClock = std::chrono::steady_clock;

  struct Booking {
    std::shared_ptr<Seat> seat;
    WallClock::time_point last_call;
  };

  nlohmann::json catalogue(const Seat& seat);
  std::map<std::string, Booking> bookings();
  bool is_another_at_home(const Seat& seat);
  void clear_idle_seats(const std::stop_token& stop);

  Options options_;
  Lessons lessons_;
  std::mutex mutex_;
  std::map<std::string, Booking> bookings_;
  std::condition_variable_any rest_;
  std::jthread caretaker_;
};

}  // namespace camsim::lab
