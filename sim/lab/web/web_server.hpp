// Serves the lab's page, in threads of its own.
#pragma once

#include <memory>
#include <string>

#include "sim/lab/web/seat_pool.hpp"

namespace camsim::lab {

class WebServer {
 public:
  static constexpr std::size_t largest_upload = 32 << 20;
  static constexpr std::size_t largest_call = 64 << 10;

  /// `address` is PORT or HOST:PORT. Port 0 is any that is free.
  WebServer(std::string_view address, const SeatPool::Options& options);
  /// Close the control socket first: a request may be waiting for the board.
  ~WebServer();

  std::string url() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace camsim::lab
