// Captures of a bus. An input that starts with a zero is edges, and any other is a text file.
//
// After the zero, one byte chooses the bus and whether the edges were sampled. Each further byte is
// an edge: its low three bits are the line, and the others the pause before it.
#include "sim/traffic/captures/capture.hpp"

#include <array>

#include "sim/traffic/captures/plain_log.hpp"
#include "tests/fuzz/support/case.hpp"

namespace camsim::fuzz {
namespace {

const traffic::Wiring& every_bus() {
  static const traffic::Wiring wiring{
      traffic::Wiring::Serial{{"SI", "TX", "Value", "PC", "uart-1"}, {"SO", "RX"}, 19200},
      traffic::Wiring::I2c{{"SCL"}, {"SDA"}},
      traffic::Wiring::Spi{{"XCS"}, {"SCK"}, {"SI"}, {"SO"}},
      {{"XRESET"}}};
  return wiring;
}

std::string dump_of_edges(Case& input) {
  const std::vector<std::string_view> buses[] = {
      {"SI", "SO", "XRESET"}, {"SCL", "SDA", "XRESET"}, {"SCK", "XCS", "SI", "SO", "XRESET"}};
  const Byte choice = input.byte();
  const auto& names = buses[choice % 3];
  std::string text = choice < 0x80 ? "$comment Acquisition at 100 kHz $end\n" : "";
  text += "$timescale 10us $end\n";
  std::string levels(names.size(), '1');
  for (std::size_t n = 0; n < names.size(); ++n)
    text += fmt::format("$var wire 1 w{} {} $end\n", n, names[n]);
  text += "$enddefinitions $end\n#0\n";
  for (std::size_t n = 0; n < names.size(); ++n) text += fmt::format("1w{}\n", n);
  Tick tick = 0;
  while (!input.ended()) {
    const Byte edge = input.byte();
    const std::size_t line = edge % 8 % names.size();
    tick += edge / 8 < 28 ? edge / 8 * 2 - (edge >= 8 ? 1 : 0) : Tick{10} << 4 * (edge / 8 - 27);
    text += fmt::format("#{}\n{}w{}\n", tick, levels[line] ^= 1, line);
  }
  return text + fmt::format("#{}\n", tick + 100);
}

/// All that the events say, but for their times and rates.
std::string checked_traffic(traffic::Capture& capture) {
  std::array<bool, 2> bus{true, true};
  capture.on_i2c_edge = [&](Time /*at*/, bool scl, bool sda) {
    require((scl != bus[0]) != (sda != bus[1]), "one line of the I2C bus moves at a time");
    bus = {scl, sda};
  };
  std::array<std::string, 2> sides;  // Two bytes at one time may change places.
  std::string& said = sides[0];
  Time last{};
  while (const std::optional<traffic::Event> event = capture.next()) {
    require(event->at >= last && event->end >= event->at, "events are in order");
    require(event->end <= capture.end(), "an event is within the capture");
    last = event->at;
    if (const auto* byte = std::get_if<traffic::SerialByte>(&event->what)) {
      sides[int(byte->from)] += fmt::format("{} {};", byte->value, int(byte->damage));
    } else if (const auto* frame = std::get_if<traffic::SpiFrame>(&event->what)) {
      require(frame->received.empty() || frame->received.size() == frame->sent.size(),
              "a frame has as many bytes back as it has sent");
      said += to_hex(frame->sent) + "," + to_hex(frame->received) + ";";
    } else if (const auto* transfer = std::get_if<traffic::I2cTraffic>(&event->what)) {
      require(!transfer->messages.empty(), "a transfer has a message");
      for (const auto& [address, read, answered, data, refused] : transfer->messages) {
        require(address < 0x80 && (!refused || *refused < data.size()), "a message is sound");
        said += fmt::format("{} {} {} {} {};", address, read, answered, to_hex(data),
                            refused.value_or(SIZE_MAX));
      }
    }
  }
  capture.on_i2c_edge = nullptr;
  return sides[1].empty() ? said : said + "<" + sides[1];
}

}  // namespace

void fuzz_capture(Case& input) {
  const bool is_edges = input.text().starts_with('\0');
  if (is_edges) input.byte();
  const Path file = is_edges ? scratch_file("case.vcd", dump_of_edges(input))
                             : scratch_file("case.log", input.text());
  traffic::CaptureOptions options;
  options.request.map = {{"SI", "Async Serial"}};
  if (is_edges || input.text().find("Async Serial") == std::string_view::npos)
    options.request.map.clear();
  const auto open = [&](const Path& path) {
    return traffic::open_capture({path}, every_bus(), options);
  };

  std::string said;
  if (const auto refusal = refusal_of([&] { said = checked_traffic(*open(file)); })) {
    require(!is_edges, "any edges can be decoded", *refusal);
    require(refusal->starts_with(file.string() + ":"), "an error names its file", *refusal);
    return;
  }
  if (said.empty()) return;
  std::string log;
  traffic::write_plain_log(
      *open(file), [&](std::string_view line) { log.append(line) += '\n'; }, every_bus());
  std::string again;
  const auto refusal =
      refusal_of([&] { again = checked_traffic(*open(scratch_file("again.log", log))); });
  // A log may span twice the 30 days that its times may be from 0.
  if (refusal && refusal->find("30 days") != std::string::npos) return;
  require(!refusal && again == said, "the plain log reads back", refusal.value_or(log));
}

}  // namespace camsim::fuzz
