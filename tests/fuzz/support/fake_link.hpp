// A board with every kind of port, which answers at once and checks what the nodes ask of it.
#pragma once

#include <algorithm>
#include <utility>

#include "sim/host/exec/virtual_node.hpp"
#include "sim/host/link/board_link.hpp"
#include "sim/host/serial/line_settings.hpp"
#include "tests/fuzz/support/case.hpp"

namespace camsim::fuzz {

class FakeLink : public BoardLink {
 public:
  explicit FakeLink(int terminal) : settings_(terminal) {
    facts_ = {.board = "fake",
              .has_i2c = true,
              .has_spi = true,
              .inputs = {"P0", "P1", "XRST"},
              .outputs = {"VD", "H1"},
              .pixel_rate_pins = {"H1"},
              .environment = {{"CAMSIM_SERIAL", "/dev/null"}},
              .has_video = true,
              .uart = {.terminal = "/dev/null"},
              .grabber = {{true, 16, 6, {1, 25}, 0, {4, 3}}}};
  }

  int next_error = 0;

  void get(const std::vector<std::string>& pins, Gives<Levels> done) override {
    Levels levels;
    for (const std::string& pin : pins) levels[pin] = pin.back() % 2 == 0;
    done(error(), levels);
  }

  void set(const Levels& levels, Done done) override {
    for (const auto& [pin, level] : levels)
      require(std::ranges::count(facts_.inputs, pin) == 1, "only inputs are driven", pin);
    done(error());
  }

  void watch(const std::string& pin, std::optional<std::chrono::microseconds> debounce,
             Gives<WatchedPin> done) override {
    require(pin != "H1" && debounce.value_or(0us) >= 0us, "the pin can be watched", pin);
    done(0, {});
  }

  void i2c(const I2cTransfer& transfer, Gives<I2cTransfer> done) override {
    require(!transfer.messages.empty() && transfer.messages.size() <= 42, "1 to 42 messages");
    for (const I2cMessage& message : transfer.messages) {
      require(message.address >= 0 && message.address < 0x80 && message.data.size() <= 8192,
              "a message is within Linux's limits");
    }
    done(error(), transfer);
  }

  void spi(const std::vector<SpiPart>& parts, Gives<Bytes> done) override {
    require(!parts.empty(), "a packet has a part");
    Bytes echo;
    for (const SpiPart& part : parts) {
      require(part.hertz >= 1000 && part.pause_microseconds >= 0, "a part can be sent");
      echo.insert(echo.end(), part.bytes.begin(), part.bytes.end());
    }
    done(error(), echo);
  }

  void uart(const UartRequest& request, Gives<UartState> done) override {
    if (request.kind == UartRequest::Kind::set_termios) settings_.set(request.termios);
    const LineSettings line = settings_.line();
    require(line.baud.value_or(1) > 0 && line.word.data_bits >= 5 && line.word.data_bits <= 8,
            "a UART can have these settings");
    UartState state = facts_.uart;
    state.termios = settings_.get();
    done(error(), state);
  }

  void video(VideoInterest /*interest*/, Gives<std::int64_t> done) override { done(0, 0); }

  void wait(std::chrono::microseconds time, Done done) override {
    require(time >= 0us && time <= 24h, "a wait is of a day at most");
    done(0);
  }

 private:
  int error() { return std::exchange(next_error, 0); }

  TerminalSettings settings_;
};

}  // namespace camsim::fuzz
