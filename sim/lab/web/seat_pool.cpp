#include "sim/lab/web/seat_pool.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "models/imaging/scene/scene.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/catalogue/catalogue.hpp"

namespace camsim::lab {

using nlohmann::json;

SeatPool::SeatPool(const Options& options)
    : options_(options),
      lessons_(options.lessons),
      idle_sweeper_([this](const std::stop_token& stop) { clear_idle_seats(stop); }) {}

std::shared_ptr<Seat> SeatPool::seat_of(const std::string& browser) {
  const std::lock_guard lock(mutex_);
  if (!bookings_.contains(browser)) {
    if (std::ssize(bookings_) >= options_.seats) {
      throw Full(fmt::format(
          "Sorry, this lab is full: it has {}. This page will come in as soon as one is free. "
          "Whoever started the lab can give it more with --seats.",
          count_of(static_cast<double>(options_.seats), "seat")));
    }
    bookings_.emplace(browser, Booking{std::make_shared<Seat>(options_.home, lessons_)});
  }
  Booking& booking = bookings_.at(browser);
  booking.last_call = WallClock::now();
  return booking.seat;
}

std::map<std::string, SeatPool::Booking> SeatPool::bookings() {
  const std::lock_guard lock(mutex_);
  return bookings_;
}

/// A script that gives no name takes the board from nobody.
bool SeatPool::is_another_at_home(const Seat& seat) {
  return std::ranges::any_of(bookings(), [&](const auto& entry) {
    const auto& [browser, booking] = entry;
    return !browser.empty() && booking.seat.get() != &seat && booking.seat->is_at_home();
  });
}

json SeatPool::catalogue(const Seat& seat) {
  json boards = json::array();
  for (const BoardType& type : board_types()) {
    if (!type.is_part) boards.push_back(type.name);
  }
  json reply = seat.place();
  reply.update({{"boards", boards},
                {"scenes", imaging::built_in_scene_names()},
                {"lessons", lessons_.list()},
                {"homeBoard", options_.home_board},
                {"served", options_.shares_home},
                {"homeTaken", !options_.shares_home && is_another_at_home(seat)}});
  return reply;
}

json SeatPool::call(Seat& seat, json request) {
  const std::string name = request.at("call");
  if (name == "catalogue") return catalogue(seat);
  if (name == "open") return seat.open(request), seat.place();
  if (name == "check") return lessons_.check(request.at("lesson"), request.at("choice"));
  if (name == "judge") return seat.judge_repair(request.value("visit", 0));
  return seat.call(std::move(request));
}

void SeatPool::close() {
  for (const auto& [browser, booking] : bookings()) booking.seat->close();
}

void SeatPool::clear_idle_seats(const std::stop_token& stop) {
  const auto idle = std::chrono::duration_cast<WallClock::duration>(options_.idle);
  while (!stop.stop_requested()) {
    std::vector<std::shared_ptr<Seat>> leaving;  // They end once the lock is free again.
    std::unique_lock lock(mutex_);
    sweep_timer_.wait_for(lock, stop, std::min<WallClock::duration>(idle / 4, 5s),
                          [] { return false; });
    for (auto booking = bookings_.begin(); booking != bookings_.end();) {
      auto& [seat, last_call] = booking->second;
      if (seat.use_count() > 1) last_call = WallClock::now();  // A call is under way.
      if (WallClock::now() - last_call < idle) {
        ++booking;
      } else {
        leaving.push_back(std::move(seat));
        booking = bookings_.erase(booking);
      }
    }
  }
}

}  // namespace camsim::lab
