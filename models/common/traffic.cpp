#include "models/common/traffic.hpp"

#include <utility>

namespace camsim {
namespace {

std::list<TrafficListener::Hear>& traffic_listeners() {
  static std::list<TrafficListener::Hear> listeners;
  return listeners;
}

}  // namespace

TrafficListener::TrafficListener(Hear hear)
    : place_(traffic_listeners().insert(traffic_listeners().end(), std::move(hear))) {}

TrafficListener::~TrafficListener() { traffic_listeners().erase(place_); }

bool traffic_is_heard() { return !traffic_listeners().empty(); }

void announce(const Exchange& exchange) {
  for (const auto& hear : traffic_listeners()) hear(exchange);
}

}  // namespace camsim
