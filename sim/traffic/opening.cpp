#include "sim/traffic/opening.hpp"

#include <algorithm>

namespace camsim::traffic {
namespace {

constexpr int bus_events_ahead = 400;
constexpr std::size_t most_events_ahead = 100'000;
constexpr std::size_t longest_request = 64;
constexpr Time longest_gap_in_packet = 12ms;
/// No host stops for so long within a packet.
constexpr Time silence = 100ms;

struct OpeningByte {
  Byte value;
  Time at;
  bool follows_gap;
  bool follows_pause;  ///< Or a reply. Few hosts make one within a packet.
  bool follows_silence;
  std::size_t event;
};

/// Whether a request starts at `first`, and ends at a gap or where the next request starts.
bool starts_request(std::span<const OpeningByte> bytes, std::size_t first, const Protocol& protocol,
                    int more = 1) {
  Bytes request;
  for (std::size_t n = first; n < std::min(bytes.size(), first + longest_request); ++n) {
    if (n > first && bytes[n].follows_pause) return false;
    request.push_back(bytes[n].value);
    if (!protocol.is_request(request)) continue;
    if (more == 0 || n + 1 == bytes.size() || bytes[n + 1].follows_gap ||
        starts_request(bytes, n + 1, protocol, more - 1))
      return true;
  }
  return false;
}

}  // namespace

Opening::Opening(Capture& capture) : capture_(capture) {
  for (int count = 0; count < bus_events_ahead && events_.size() < most_events_ahead;) {
    std::optional<Event> event = capture.next();
    if (!event) break;
    count += std::holds_alternative<PinChange>(event->what) ? 0 : 1;
    events_.push_back(std::move(*event));
  }
}

std::optional<int> Opening::camera_baud() const {
  for (const Event& event : events_) {
    const auto* byte = std::get_if<SerialByte>(&event.what);
    if (byte != nullptr && byte->from == Side::device && byte->damage == Uart::Damage::none)
      return byte->baud;
  }
  return std::nullopt;
}

std::optional<Time> Opening::first_fall(std::size_t pin) const {
  for (const Event& event : events_) {
    const auto* change = std::get_if<PinChange>(&event.what);
    if (change != nullptr && change->pin == pin && !change->high) return event.at;
  }
  return std::nullopt;
}

std::vector<PinChange> Opening::take_first_levels() {
  std::vector<PinChange> levels;
  std::erase_if(events_, [&](const Event& event) {
    const auto* change = std::get_if<PinChange>(&event.what);
    if (change == nullptr || std::ranges::count(levels, change->pin, &PinChange::pin) != 0)
      return false;
    levels.push_back(*change);
    return true;
  });
  return levels;
}

/// Returns where a whole completion starts just before the event `end`, or else `end`.
std::size_t Opening::start_of_completion(std::size_t end, const Protocol& protocol) const {
  Bytes message;
  for (std::size_t n = end; n-- > 0 && message.size() < longest_request;) {
    const auto* byte = std::get_if<SerialByte>(&events_[n].what);
    if (byte == nullptr) continue;
    if (byte->from == Side::host) break;
    message.insert(message.begin(), byte->value);
    if (protocol.is_completion(message) && protocol.decode({}, message)) return n;
  }
  return end;
}

std::optional<Exchange> Opening::take_fragment(const Protocol& protocol) {
  // A program's calls are never cut in two.
  if (capture_.timing() == Capture::Timing::calls) return std::nullopt;
  std::vector<OpeningByte> bytes;
  const bool is_duplex = protocol.traits().duplex;
  const bool is_timed = capture_.timing() != Capture::Timing::none;
  bool camera_spoke = false;
  Time last_end{};
  for (std::size_t n = 0; n < events_.size(); ++n) {
    const Event& event = events_[n];
    const auto* byte = std::get_if<SerialByte>(&event.what);
    if (byte == nullptr) continue;
    if (byte->from == Side::device) {
      camera_spoke = true;
      continue;
    }
    const Time gap = event.at - std::exchange(last_end, event.end);
    const Time frame = Time(10s) / byte->baud.value_or(9600);
    const bool pause = (camera_spoke && !is_duplex) || gap > longest_gap_in_packet;
    const bool has_gap = bytes.empty() || gap > 3 * frame || (camera_spoke && !is_timed);
    bytes.push_back({byte->value, event.at, pause || has_gap, pause, gap > silence, n});
    camera_spoke = false;
  }
  if (bytes.empty()) return std::nullopt;

  std::size_t first = 0;
  const std::size_t limit = std::min(bytes.size(), longest_request);
  while (first < limit && !bytes[first].follows_silence &&
         !(bytes[first].follows_gap && starts_request(bytes, first, protocol)))
    ++first;
  const OpeningByte& start = bytes[first < limit ? first : 0];

  Exchange fragment{.command = "before the first whole request"};
  // On a duplex link, the camera's first byte may be seen just before the host's.
  const Time lead = is_duplex && is_timed ? 2 * capture_.resolution() + 10us : Time{};
  const std::size_t end = start_of_completion(start.event, protocol);
  std::size_t number = 0;
  std::erase_if(events_, [&](const Event& event) {
    const auto* byte = std::get_if<SerialByte>(&event.what);
    if (number++ >= end || byte == nullptr) return false;
    if (byte->from == Side::device && is_duplex && start.at - event.at < lead) return false;
    (byte->from == Side::host ? fragment.request : fragment.reply).push_back(byte->value);
    return true;
  });
  if (fragment.request.empty() && fragment.reply.empty()) return std::nullopt;
  return fragment;
}

std::optional<Event> Opening::next() {
  if (events_.empty()) return capture_.next();
  Event event = std::move(events_.front());
  events_.pop_front();
  return event;
}

}  // namespace camsim::traffic
