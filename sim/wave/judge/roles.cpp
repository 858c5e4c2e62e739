#include "sim/wave/judge/roles.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "sim/base/error.hpp"
#include "sim/base/progress.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {

std::vector<int> wires_for(const Reader& reader, const std::vector<std::string>& names,
                           const std::vector<Mapping>& map) {
  const auto is_ours = [&](const std::string& name) {
    return std::ranges::any_of(names,
                               [&](const std::string& ours) { return same_name(ours, name); });
  };
  std::vector<int> wires(names.size(), -1);
  for (const Mapping& mapping : map) {
    const bool ours_first = reader.find(mapping.second) != nullptr &&
                            (is_ours(mapping.first) || !is_ours(mapping.second));
    const std::string& role = ours_first ? mapping.first : mapping.second;
    wires[choose("pin", role, names)] = reader.at(ours_first ? mapping.second : mapping.first).wire;
  }
  for (std::size_t n = 0; n < names.size(); ++n) {
    const Signal* signal = wires[n] < 0 ? reader.find(names[n]) : nullptr;
    if (signal != nullptr) wires[n] = signal->wire;
  }
  return wires;
}

std::vector<Signal> distinct_signals(const Reader& reader) {
  std::vector<Signal> signals;
  std::vector<bool> seen(reader.wire_count());
  std::set<std::string> names;
  for (Signal signal : reader.signals()) {
    if (seen[signal.wire]) continue;
    seen[signal.wire] = true;
    if (!names.insert(matching_key(signal.name)).second) signal.name = signal.path;
    signals.push_back(std::move(signal));
  }
  return signals;
}

void for_each_edge(Reader& reader, const std::vector<int>& wires, const std::string& activity,
                   const std::function<void(const Edge&)>& visit) {
  Progress progress(activity);
  Edges edges(reader, wires);
  std::vector<Edge> moment;
  for (Tick count = 1; edges.peek() != nullptr; ++count) {
    moment.clear();
    for (const Time at = edges.peek()->at; edges.peek() != nullptr && edges.peek()->at == at;
         edges.pop()) {
      moment.push_back(*edges.peek());
    }
    std::ranges::sort(moment, {}, &Edge::pin);
    std::ranges::for_each(moment, std::cref(visit));
    if (count % (1 << 16) == 0) progress.show(reader.progress());
  }
}

}  // namespace camsim::wave
