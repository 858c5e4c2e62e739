#include "sim/traffic/host_line.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sim/traffic/captures/serial_format.hpp"

namespace camsim::traffic {
namespace {

constexpr std::size_t most_bytes_in_burst = 256;
/// A host that has been silent for this long has given up waiting, or had nothing to wait for.
constexpr Time turn_gap = 100ms;

}  // namespace

HostLine::HostLine(BusReplay::Parts parts, UartWord word)
    : capture_(parts.capture),
      model_(parts.model),
      judge_(parts.judge),
      cable_(*parts.model.board().serial()),
      word_(word) {}

Time HostLine::bit_time(const SerialByte& byte) const {
  return Time(1s) / byte.baud.value_or(cable_.device_baud());
}

Time HostLine::frame_time(const SerialByte& byte) const {
  return bit_time(byte) * bits_in_frame(word_);
}

Time HostLine::idle_from() const {
  return played.empty() ? now() : std::max(now(), played.back().played_end);
}

Time HostLine::uncertainty(Time between) const {
  // Half a bit for a rate that is not quite the usual one, and 500 ppm for the two clocks.
  return 2 * capture_.resolution() + bit_time({}) / 2 + std::chrono::abs(between) / 2000;
}

std::optional<Difference> HostLine::flaw_of(const SerialByte& byte) const {
  // Around a change of rate, the camera may be a field ahead of the model or behind it.
  const auto is_near = [&](int baud) { return std::abs(*byte.baud - baud) <= baud / 25; };
  if (byte.baud && !is_near(cable_.device_baud()) && !is_near(baud_.value_or(0))) {
    return Difference{"the reply", fmt::format("is at {} baud; the model's at {}", *byte.baud,
                                               cable_.device_baud())};
  }
  if (byte.damage == Uart::Damage::none) return std::nullopt;
  return Difference{"the reply", byte.damage == Uart::Damage::parity
                                     ? "has a byte with the wrong parity"
                                     : "has a byte without a stop bit"};
}

bool HostLine::breaks_off(const Event& event) const {
  if (gathered.empty()) return false;
  const auto& byte = std::get<SerialByte>(event.what);
  const HostByte& last = gathered.back();
  if (gathered.size() == most_bytes_in_burst || byte.baud != last.byte.baud ||
      last.byte.damage != Uart::Damage::none)
    return true;
  if (capture_.timing() == Capture::Timing::none)
    return camera_spoke_ || model_.protocol().is_request(values_of(gathered));
  return event.at > last.end + bit_time(byte) / 2 + capture_.resolution();
}

void HostLine::gather(const Event& event) {
  const auto& byte = std::get<SerialByte>(event.what);
  if (std::exchange(camera_spoke_, false) || event.at - last_end_ > turn_gap) ++turn_;
  baud_ = byte.baud;
  // All the bytes of one call have its time.
  const Time at =
      capture_.timing() == Capture::Timing::calls ? std::max(event.at, last_end_) : event.at;
  last_end_ = capture_.timing() == Capture::Timing::none ? Time{} : at + frame_time(byte);
  gathered.push_back({byte, at, last_end_, turn_});
}

void HostLine::approach() {
  // The model's port rests for a bit before it sends.
  if (capture_.timing() != Capture::Timing::none)
    return model_.run_to(gathered.front().at - bit_time(gathered.front().byte));
  // Without times, the host is taken to have been patient.
  model_.wait(played_end_ - now());
  if (!unfinished_.empty() && !played.empty()) return;
  model_.wait(2 * model_.field());
  model_.wait([this] { return cable_.idle(); }, model_.protocol().traits().longest_busy);
  if (judge_.may_be_busy({})) model_.wait(judge_.last_busy_time());
}

void HostLine::play() {
  const SerialByte last = gathered.back().byte;
  const Bytes bytes = values_of(gathered);
  if (!cable_.uart.sending()) played_end_ = now() + bit_time(last);
  cable_.send(
      bytes, {.baud = last.baud == cable_.device_baud() ? std::nullopt : last.baud, .word = word_});
  if (played.empty() || unfinished_.size() > most_bytes_in_burst) unfinished_.clear();
  for (HostByte& one : gathered) {
    one.played_at = played_end_;
    one.played_end = played_end_ += frame_time(last);
    played.push_back(one);
  }
  gathered.clear();
  unfinished_.insert(unfinished_.end(), bytes.begin(), bytes.end());
  if (model_.protocol().is_request(unfinished_)) unfinished_.clear();
  // What no answer has claimed by now was no request.
  while (played.front().played_end < now() - 2s) played.pop_front();

  if (last.damage != Uart::Damage::framing && last.damage != Uart::Damage::line_break) return;
  model_.wait(played_end_ - bit_time(last) * 3 / 2 - now());
  cable_.set_break(true);
  model_.wait(bit_time(last));
  cable_.set_break(false);
}

}  // namespace camsim::traffic
