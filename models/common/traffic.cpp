#include "models/common/traffic.hpp"

#include <utility>

#include "models/common/diagnostics.hpp"

namespace camsim {

TrafficListener::TrafficListener(Diagnostics& diagnostics, Hear hear)
    : listeners_(diagnostics.traffic_listeners_),
      place_(listeners_.insert(listeners_.end(), std::move(hear))) {}

TrafficListener::TrafficListener(Hear hear)
    : TrafficListener(Diagnostics::current(), std::move(hear)) {}

TrafficListener::~TrafficListener() { listeners_.erase(place_); }

bool traffic_is_heard() { return Diagnostics::current().traffic_is_heard(); }

void announce(const Exchange& exchange) { Diagnostics::current().announce(exchange); }

}  // namespace camsim
