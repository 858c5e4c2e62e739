// Gives each browser a seat, up to a limit, and takes back those that are idle. Any thread may call
// it, and it fails with messages for the user.
#pragma once

#include <chrono>
#include <condition_variable>
#include <map>
#include <thread>

#include "sim/base/error.hpp"
#include "sim/lab/web/seat.hpp"

namespace camsim::lab {

class SeatPool {
 public:
  struct Options {
    Path home;  ///< The control socket of the board that the user started.
    std::string home_board;
    std::vector<Path> lessons;
    Tick seats;
    Time idle;  ///< How long a browser may be away before it loses its seat.
    /// Whether several browsers may use that board. If not, all but the first are told to start
    /// their own.
    bool shares_home;
  };

  struct Full : InputError {
    using InputError::InputError;
  };

  explicit SeatPool(const Options& options);

  /// Returns the browser's seat, which is new if it had none. Throws `Full` if none is free.
  std::shared_ptr<Seat> seat_of(const std::string& browser);
  /// Answers one of the page's calls.
  nlohmann::json call(Seat& seat, nlohmann::json request);
  /// Stops the browsers' own boards, which ends any calls that wait for them.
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
  std::condition_variable_any sweep_timer_;
  std::jthread idle_sweeper_;
};

}  // namespace camsim::lab
