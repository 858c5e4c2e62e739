#include "sim/host/explore/survey.hpp"

#include <cstring>

#include "sim/base/error.hpp"
#include "sim/host/live/server.hpp"
#include "sim/taps/traffic_event.hpp"

namespace camsim::explore {
namespace {

/// Takes a value apart into plain memory, for `copy` to read or to fill. The two processes are
/// forks of one program, so they agree on every layout.
template <typename Value, typename Copy>
void walk(Value& value, const Copy& copy) {
  const auto walk_all = [&](auto&... members) { (walk(members, copy), ...); };
  if constexpr (std::is_trivially_copyable_v<Value>) {
    copy(&value, sizeof value);
  } else if constexpr (std::is_same_v<Value, Survey>) {
    walk_all(value.ending, value.refusal, value.start, value.end, value.last_request,
             value.uses_gpio, value.all_struck, value.is_cut_short, value.points, value.traffic,
             value.waits);
  } else if constexpr (std::is_same_v<Value, Survey::Logged>) {
    walk_all(value.time, value.name, value.line, value.request, value.reply, value.is_fault);
  } else {
    std::size_t size = value.size();
    walk(size, copy);
    value.resize(size);
    for (auto& item : value) walk(item, copy);
  }
}

}  // namespace

std::string Survey::pack() const {
  std::string packed;
  Survey copy = *this;
  walk(copy, [&](void* from, std::size_t size) { packed.append(static_cast<char*>(from), size); });
  return packed;
}

Survey Survey::unpack(std::string_view packed) {
  Survey survey;
  walk(survey, [&](void* to, std::size_t size) {
    if (size > packed.size()) fail("a run has left only a part of its result");
    std::memcpy(to, packed.data(), size);
    packed.remove_prefix(size);
  });
  return survey;
}

template <typename Item>
void Surveyor::keep(std::vector<Item>& items, Item item) {
  if (!survey_.is_detailed) return;
  survey_.is_cut_short = survey_.is_cut_short || items.size() == Survey::most;
  if (items.size() < Survey::most) items.push_back(std::move(item));
}

Surveyor::Surveyor(Server& server, Survey& survey)
    : survey_(survey), points_(server.simulation().fault_points()) {
  survey.start = now();
  points_.on_pass = [this](const Passage& passage) {
    const Survey::Point point{passage, now()};
    if (point.is_from_host()) survey_.last_request = now();
    keep(survey_.points, point);
  };
  if (survey.is_detailed)
    listener_.emplace(server.simulation().diagnostics(),
                      std::bind_front(&Surveyor::note_exchange, this));
}

void Surveyor::note_exchange(const Exchange& exchange) {
  const Time time = exchange.began.value_or(now());
  keep(survey_.traffic,
       {time, exchange.command + (exchange.detail.empty() ? "" : ", " + exchange.detail),
        TrafficEvent{0, time, exchange}.line(), exchange.request, exchange.reply,
        exchange.held_by.starts_with("fault.")});
}

void Surveyor::note_wait(const TimedWait& wait) { keep(survey_.waits, wait); }

void Surveyor::stop() {
  survey_.end = now();
  survey_.uses_gpio = points_.uses_gpio;
  survey_.all_struck = points_.pending().empty();
  points_.on_pass = nullptr;
  listener_.reset();
}

}  // namespace camsim::explore
