#include "sim/traffic/captures/plain_log.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "sim/base/duration.hpp"

namespace camsim::traffic {
namespace {

constexpr std::size_t most_bytes_on_line = 32;

std::string text_of(const std::optional<int>& hertz) {
  return hertz ? fmt::format(" {}Hz", *hertz) : "";
}

std::string text_of(const I2cTraffic& transfer) {
  std::string text;
  for (const I2cTraffic::Message& message : transfer.messages) {
    text += fmt::format("{}@{:02X} {}{}", text.empty() ? "" : " ", message.address,
                        message.read ? '<' : '>', message.answered ? "" : " nack");
    for (std::size_t n = 0; n < message.data.size(); ++n)
      text += fmt::format(" {:02X}{}", message.data[n], message.refused == n ? " nack" : "");
  }
  return text + text_of(transfer.hertz);
}

std::string text_of(const SpiFrame& frame) {
  return "spi > " + to_hex(frame.sent) +
         (frame.received.empty() ? "" : " < " + to_hex(frame.received)) + text_of(frame.hertz);
}

class PlainWriter {
 public:
  PlainWriter(const Capture& capture, const std::function<void(std::string_view)>& print)
      : print_(print),
        is_timed_(capture.timing() != Capture::Timing::none),
        resolution_(capture.resolution()) {
    if (capture.timing() == Capture::Timing::wires) print_("wires " + with_digits(resolution_, 6));
  }

  void write(Time at, Time end, std::string_view text) {
    flush();
    print_(times(at, end).append(text));
  }

  void add_byte(const Event& event) {
    if (!continues_run(event)) flush();
    run_.push_back(event);
  }

  void flush() {
    if (run_.empty()) return;
    const auto& first = std::get<SerialByte>(run_.front().what);
    const char way = first.from == Side::host ? '>' : '<';
    if (first.baud && std::exchange(bauds_[way == '<' ? 1 : 0], first.baud) != first.baud)
      print_(fmt::format("baud {} {}", way, *first.baud));
    std::string text = times(run_.front().at, run_.back().end) + way;
    for (const Event& event : run_) {
      const auto& byte = std::get<SerialByte>(event.what);
      text += fmt::format(" {:02X}{}{}", byte.value, byte.damage == Uart::Damage::none ? "" : ":",
                          damage_names[static_cast<int>(byte.damage)]);
    }
    print_(text);
    run_.clear();
  }

 private:
  std::string times(Time at, Time end) const {
    if (!is_timed_) return "";
    const int digits = resolution_ >= 1us ? 6 : 9;
    if (end == at) return fmt::format("{:.{}f} ", to_seconds(at), digits);
    return fmt::format("{:.{}f}..{:.{}f} ", to_seconds(at), digits, to_seconds(end), digits);
  }

  /// The bytes of a line are evenly spaced, so that its two times give those of them all.
  bool continues_run(const Event& event) const {
    if (run_.empty() || run_.size() == most_bytes_on_line) return false;
    const Event& first = run_.front();
    const auto& byte = std::get<SerialByte>(event.what);
    const auto& first_byte = std::get<SerialByte>(first.what);
    if (byte.from != first_byte.from || byte.baud != first_byte.baud) return false;
    if (event.at - run_.back().end > (byte.baud ? first.end - first.at : 2ms)) return false;
    const double step = picoseconds(event.at - first.at) / static_cast<double>(run_.size());
    for (std::size_t n = 1; n < run_.size(); ++n) {
      const double off = picoseconds(run_[n].at - first.at) - step * static_cast<double>(n);
      if (std::abs(off) > picoseconds(resolution_)) return false;
    }
    return true;
  }

  const std::function<void(std::string_view)>& print_;
  bool is_timed_;
  Time resolution_;
  std::vector<Event> run_;
  std::array<std::optional<int>, 2> bauds_;
};

}  // namespace

void write_plain_log(Capture& capture, const std::function<void(std::string_view)>& print,
                     const Wiring& wiring) {
  PlainWriter writer(capture, print);
  while (const std::optional<Event> event = capture.next()) {
    if (const auto* transfer = std::get_if<I2cTraffic>(&event->what)) {
      writer.write(event->at, event->end, text_of(*transfer));
    } else if (const auto* frame = std::get_if<SpiFrame>(&event->what)) {
      writer.write(event->at, event->end, text_of(*frame));
    } else if (const auto* change = std::get_if<PinChange>(&event->what)) {
      if (change->pin >= wiring.others.size()) continue;
      writer.write(event->at, event->at,
                   wiring.others[change->pin].at(0) + (change->high ? "=1" : "=0"));
    } else {
      writer.add_byte(*event);
    }
  }
  writer.flush();
  if (capture.timing() == Capture::Timing::wires) writer.write(capture.end(), capture.end(), "end");
}

}  // namespace camsim::traffic
