#include <memory>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/simulation/board_arguments.hpp"
#include "sim/simulation/simulation.hpp"
#include "sim/traffic/captures/plain_log.hpp"
#include "sim/wave/judge/file_arguments.hpp"
#include "tools/camsim/capture_arguments.hpp"
#include "tools/camsim/commands.hpp"

namespace camsim::cli {
namespace {

traffic::Wiring wiring_of(Board& board) {
  const auto names_of = [&](std::string_view name) {
    traffic::Wiring::Pin names;
    for (const Property& other : board.names().all()) {
      if (other.kind == Property::Kind::pin && other.pin.bit == board.pin(name).bit)
        names.push_back(other.name);
    }
    return names;
  };
  traffic::Wiring wiring;
  const Buses& buses = board.description().buses;
  if (const auto& serial = buses.serial) {
    wiring.serial = {names_of(serial->to_device.name), names_of(serial->to_host.name),
                     serial->host->device_baud()};
  }
  if (buses.i2c) wiring.i2c = {names_of(buses.i2c->clock.name), names_of(buses.i2c->data.name)};
  if (buses.spi != nullptr)
    wiring.spi = {names_of("XCS"), names_of("SCK"), names_of("SI"), names_of("SO")};
  for (const std::string& input : board.names().pins(true)) {
    if (!has_name({"SCL", "SDA", "SI", "RXD", "XCS", "SCK"}, input))
      wiring.others.push_back(names_of(input));
  }
  return wiring;
}

class Decode : public Command {
 public:
  Decode()
      : Command({"decode", "Print the traffic in a capture of a real camera's bus",
                 "camsim decode ss11x session.sr --map SI=D0,SO=D1 --bytes"}) {
    arguments_ = {{"BOARD", "", "One of those that 'camsim list' shows", &board_, true},
                  {"CAPTURE", "", "A capture, or one for each serial side", &files_, true},
                  {"--bytes", "", "Print a plain log of the bytes", &bytes_, true}};
    reading_.add_to(arguments_, "A pin, and its channel in the capture");
    capture_.add_to(arguments_);
  }

  int run() override {
    EnteredSimulation simulation(BoardArguments().options_for(board_));
    const traffic::Wiring wiring = wiring_of(simulation.board());
    const auto capture = traffic::open_capture(
        {files_.begin(), files_.end()}, wiring,
        capture_.options({.map = reading_.map(), .reading = reading_.reading()}));
    traffic::write_plain_log(*capture, print_line, wiring);
    for (const std::string& note : capture->notes()) log_info(note);
    return success;
  }

 private:
  std::string board_;
  std::vector<std::string> files_;
  bool bytes_ = false;
  wave::FileArguments reading_;
  CaptureArguments capture_;
};

}  // namespace

std::unique_ptr<Command> decode_command() { return std::make_unique<Decode>(); }

}  // namespace camsim::cli
