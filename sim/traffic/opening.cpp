#include "sim/traffic/opening.hpp"

#include <algorithm>

#include "sim/traffic/judge.hpp"

namespace camsim::traffic {
namespace {

constexpr int bus_events_ahead = 400;
constexpr std::size_t most_events_ahead = 100'000;
constexpr std::size_t longest_request = 64;
constexpr Time longest_gap_in_packet = 12ms;
/// No host stops for so long within a packet.
constexpr Time silence = 100ms;

/// A host that has no reply after this long, and speaks again, is trying once more.
constexpr Time shortest_retry = 25ms;

struct OpeningByte {
  Byte value;
  Time at;
  Time gap;  ///< Since the host's last byte, or the start of the capture.
  bool follows_gap;
  bool follows_reply;
  std::size_t event;
};
using OpeningBytes = std::span<const OpeningByte>;

/// Whether `bytes` begin with a request, which ends at a gap or where the next request starts.
bool starts_with_request(OpeningBytes bytes, const Protocol& protocol, Time longest_gap,
                         bool needs_end = true) {
  Bytes request;
  for (std::size_t n = 0; n < std::min(bytes.size(), longest_request); ++n) {
    if (n > 0 && (bytes[n].follows_reply || bytes[n].gap > longest_gap)) return false;
    request.push_back(bytes[n].value);
    if (!protocol.is_request(request)) continue;
    if (!needs_end || n + 1 == bytes.size() || bytes[n + 1].follows_gap ||
        starts_with_request(bytes.subspan(n + 1), protocol, longest_gap, false))
      return true;
  }
  return false;
}

std::size_t first_whole_request(OpeningBytes bytes, const Protocol& protocol) {
  // Few hosts pause within a packet, so the end of one and the next could pass for a slow request.
  for (const Time longest_gap : {longest_gap_in_packet, silence}) {
    for (std::size_t n = 0; n < std::min(bytes.size(), longest_request); ++n) {
      if (bytes[n].follows_gap && starts_with_request(bytes.subspan(n), protocol, longest_gap))
        return n;
      if (bytes[n].gap > silence && longest_gap == silence) return n;
      if (bytes[n].gap > silence) break;
    }
  }
  return 0;
}

/// Returns where the host last tries again before the camera first speaks, as it starts up.
std::size_t last_unheard_try(OpeningBytes bytes, std::size_t first_reply) {
  std::size_t last = 0;
  for (std::size_t n = 0; n < bytes.size() && bytes[n].event < first_reply; ++n) {
    if (bytes[n].gap >= shortest_retry && bytes[n].at < longest_start) last = n;
  }
  return last;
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
  std::vector<OpeningByte> bytes;
  const bool is_duplex = protocol.traits().duplex;
  const bool is_timed = capture_.timing() != Capture::Timing::none;
  bool camera_spoke = false;
  std::optional<std::size_t> first_reply;
  Time last_end{};
  for (std::size_t n = 0; n < events_.size(); ++n) {
    const Event& event = events_[n];
    const auto* byte = std::get_if<SerialByte>(&event.what);
    if (byte == nullptr) continue;
    if (byte->from == Side::device) {
      camera_spoke = true;
      if (!first_reply && byte->damage == Uart::Damage::none) first_reply = n;
      continue;
    }
    const Time gap = event.at - std::exchange(last_end, event.end);
    const Time frame = Time(10s) / byte->baud.value_or(9600);
    const bool follows_reply = camera_spoke && !is_duplex;
    const bool has_gap = bytes.empty() || gap > 3 * frame || (camera_spoke && !is_timed);
    bytes.push_back({byte->value, event.at, gap, follows_reply || has_gap, follows_reply, n});
    camera_spoke = false;
  }
  if (bytes.empty()) return std::nullopt;

  // A program's calls are never cut in two.
  const std::size_t whole =
      capture_.timing() == Capture::Timing::calls ? 0 : first_whole_request(bytes, protocol);
  const std::size_t heard = first_reply ? last_unheard_try(bytes, *first_reply) : 0;
  const bool was_starting =
      heard > whole && starts_with_request(OpeningBytes(bytes).subspan(heard), protocol, silence);
  const OpeningByte& start = bytes[was_starting ? heard : whole];

  Exchange fragment{.command = was_starting ? "before the first request that the camera answers"
                                            : "before the first whole request"};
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
