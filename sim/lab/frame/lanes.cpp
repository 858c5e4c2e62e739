#include "sim/lab/frame/lanes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace camsim::lab {
namespace {

std::string hex_of(unsigned byte) { return fmt::format("{:02X}", byte); }

/// Only the samples in which one of the pins changes, counted from the frame's start.
std::vector<Sample> changes_of(const FrameCapture& frame, std::span<const Sample> samples,
                               PinMask pins) {
  std::vector<Sample> changes;
  for (const auto& [at, levels] : samples) {
    if (!changes.empty() && changes.back().at == at - frame.start()) changes.pop_back();
    if (changes.empty() || changes.back().levels != (levels & pins))
      changes.push_back({at - frame.start(), levels & pins});
  }
  return changes;
}

std::vector<Word> bus_values(std::span<const Sample> changes, const Lane& lane, Time end,
                             Time column) {
  std::vector<Word> words;
  for (std::size_t n = 0; n < changes.size(); ++n) {
    const Span span{changes[n].at, n + 1 < changes.size() ? changes[n + 1].at : end};
    if (span.to - span.from >= column) {
      unsigned value = 0;
      for (std::size_t bit = 0; bit < lane.pins.size(); ++bit)
        value |= (is_high(changes[n].levels, lane.pins[bit].bit) ? 1U : 0U) << bit;
      words.push_back({span, hex_of(value)});
    } else if (!words.empty() && words.back().text.empty()) {
      words.back().span.to = span.to;
    } else {
      words.push_back({span, ""});
    }
  }
  return words;
}

/// SDA changes while SCL is high only for a start or a stop. A byte's ninth bit acknowledges it.
std::vector<Word> i2c_words(std::span<const Sample> changes, int scl, int sda) {
  std::vector<Word> words;
  bool started = false, is_address = false;
  int count = 0;
  unsigned bits = 0;
  Time from{}, ninth{};
  for (std::size_t n = 1; n < changes.size(); ++n) {
    const auto [at, levels] = changes[n];
    const PinMask changed = levels ^ changes[n - 1].levels;
    if (is_high(levels & ~changed, scl)) {
      started = is_address = !is_high(levels, sda);
      count = 0;
      words.push_back({{at, at}, started ? "start" : "stop"});
    } else if (started && is_high(changed & levels, scl)) {
      bits = bits << 1 | (is_high(levels, sda) ? 1 : 0);
      ++count;
    } else if (started && is_high(changed, scl)) {
      if (count == 8) ninth = at;
      if (count == 9) {
        const unsigned byte = bits >> 1 & 0xFF;
        words.push_back({{from, ninth},
                         is_address ? hex_of(byte >> 1) + ((byte & 1) != 0 ? " read" : " write")
                                    : hex_of(byte)});
        words.push_back({{ninth, at}, (bits & 1) != 0 ? "NACK" : "ACK"});
        is_address = false;
        count = 0;
      }
      if (count == 0) from = at;
    }
  }
  return words;
}

/// As a UART reads it: each bit in its middle, counted from the start bit's fall.
std::vector<Word> serial_words(std::span<const Sample> changes, int baud, Time end) {
  std::vector<Word> words;
  Time ready = Time::min();
  for (std::size_t n = 1; n < changes.size(); ++n) {
    if (changes[n].levels != 0 || changes[n].at < ready) continue;
    const Clock halves({Tick{2} * baud}, changes[n].at);
    const auto level_of = [&](int bit) {
      return std::ranges::upper_bound(changes, halves.time_of(2 * bit + 1), {}, &Sample::at)[-1]
                 .levels != 0;
    };
    constexpr int stop_bit = 9;
    if (level_of(0)) continue;
    ready = halves.time_of(2 * stop_bit + 1);
    if (ready > end) break;
    unsigned byte = 0;
    for (int bit = 0; bit < 8; ++bit) byte |= (level_of(1 + bit) ? 1U : 0U) << bit;
    words.push_back({{changes[n].at, halves.time_of(2 * stop_bit + 2)},
                     level_of(stop_bit) ? hex_of(byte) : hex_of(byte) + " no stop bit"});
  }
  return words;
}

}  // namespace

std::array<std::vector<Run>, 64> runs_of(const FrameCapture& frame, PinMask pins, Span span,
                                         Time column) {
  const std::span<const Sample> samples = frame.between(span);
  PinMask before = samples.front().levels;
  std::array<std::vector<Run>, 64> runs;
  for (int bit = 0; bit < std::ssize(runs); ++bit) {
    if (is_high(pins, bit))
      runs[bit] = {{span.from.count(), span.from.count(), is_high(before, bit)}};
  }
  for (const auto& [when, levels] : samples) {
    const std::int64_t at = (when - frame.start()).count();
    for (PinMask changed = (levels ^ before) & pins; changed != 0; changed &= changed - 1) {
      std::vector<Run>& own = runs[std::countr_zero(changed)];
      if (own.size() == 1 || at - own.back()[1] > column.count()) own.push_back({at});
      own.back() = {own.back()[0], at, is_high(levels, std::countr_zero(changed))};
    }
    before = levels;
  }
  return runs;
}

PinMask Lane::mask() const {
  PinMask all = 0;
  for (const BoardPin& pin : pins) all |= mask_of(pin.bit);
  return all;
}

std::vector<Lane> lanes_of(const Board& board) {
  using Kind = Lane::Kind;
  const Buses& buses = board.description().buses;
  std::vector<Lane> lanes;
  if (const std::vector<BoardPin>& data = board.description().pins.video_data; !data.empty()) {
    lanes.push_back({data.front().name + "-" + data.back().name, "the video bus, in hexadecimal",
                     Kind::bus, data});
  }
  if (const auto& bus = buses.i2c) {
    lanes.push_back(
        {"I2C",
         fmt::format("the bytes on {} and {}, in hexadecimal", bus->clock.name, bus->data.name),
         Kind::i2c,
         {bus->clock, bus->data}});
  }
  if (const auto& bus = buses.serial) {
    lanes.push_back({bus->to_device.name + " bytes",
                     "what the host sends, in hexadecimal",
                     Kind::serial,
                     {bus->to_device}});
    lanes.push_back({bus->to_host.name + " bytes",
                     "what the camera answers, in hexadecimal",
                     Kind::serial,
                     {bus->to_host}});
  }
  return lanes;
}

PinMask port_pins(const Board& board) {
  PinMask pins = 0;
  for (const Lane& lane : lanes_of(board)) pins |= lane.kind != Lane::Kind::bus ? lane.mask() : 0;
  return pins;
}

std::vector<Word> words_of(const FrameCapture& frame, const Lane& lane, Span span, Time column,
                           int baud) {
  if (lane.kind == Lane::Kind::bus)
    return bus_values(changes_of(frame, frame.between(span), lane.mask()), lane, span.to, column);
  // A byte in view may have begun before it, and even before the frame.
  const std::vector<Sample> changes = changes_of(frame, frame.samples(), lane.mask());
  std::vector<Word> words = lane.kind == Lane::Kind::i2c
                                ? i2c_words(changes, lane.pins[0].bit, lane.pins[1].bit)
                                : serial_words(changes, baud, frame.length());
  std::erase_if(words, [&](const Word& word) {
    return word.span.to < span.from || word.span.from > span.to;
  });
  return words;
}

}  // namespace camsim::lab
