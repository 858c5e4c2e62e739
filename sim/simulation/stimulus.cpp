#include "sim/simulation/stimulus.hpp"

#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/judge/roles.hpp"

namespace camsim {

Stimulus::Stimulus(const Path& path, const wave::Request& request, const Names& names,
                   bool needs_input)
    : reader_(wave::open_waveform(path, request.reading)) {
  wave::report_use_of(request.reading, {reader_.get()});
  std::vector<const Property*> pins;
  std::vector<std::string> roles;
  for (const Property& property : names.all()) {
    if (property.kind == Property::Kind::pin)
      pins.push_back(&property), roles.push_back(property.name);
  }
  const std::vector<wave::Actor> mapped = wave::mapped_actors(*reader_, roles, request.map);
  const std::vector<const wave::Signal*> signals = wave::logic_signals(*reader_);

  std::vector<int> wires;
  std::vector<std::string> wanted;
  for (std::size_t n = 0; n < pins.size(); ++n) {
    const Property& property = *pins[n];
    if (!property.prepare && mapped[n].wire >= 0 && needs_input)
      fail("{} is an output, so {} cannot drive it", property.name, path.string());
    if (!property.prepare) continue;
    wanted.push_back(property.name);
    const wave::Signal* namesake =
        mapped[n].wire < 0 ? reader_->find(property.name, signals) : nullptr;
    if (const int wire = namesake != nullptr ? namesake->wire : mapped[n].wire; wire >= 0) {
      wires.push_back(wire);
      pins_.push_back(property.name);
      inputs_.push_back({property.prepare("0"), property.prepare("1"), mask_of(property.pin.bit),
                         property.pin.pulled_high});
    }
  }
  if (wires.empty() && needs_input) {
    fail("{} has none of this board's inputs: {}; --map gives other names", path.string(),
         join(wanted, ", "));
  }
  for (const auto& [signal, what] : reader_->omissions()) {
    if (signal.empty()) log_warning(fmt::format("passed over in {}: {}", path.string(), what));
  }
  edges_.emplace(*reader_, wires);
}

Time Stimulus::next_time() { return edges_->peek() != nullptr ? edges_->peek()->at : never; }

void Stimulus::apply_until(Time time) {
  for (; next_time() <= time; edges_->pop()) {
    const wave::Edge& edge = *edges_->peek();
    Input& input = inputs_[edge.pin];
    if (edge.level == wave::Level::unknown &&
        (edge.was == wave::Level::low || edge.was == wave::Level::high) &&
        !std::exchange(input.was_unknown, true)) {
      log_warning(fmt::format("the stimulus has x on {} at {}, which counts as {}", pins_[edge.pin],
                              to_string(edge.at), input.pulled_high ? 1 : 0));
    }
    const bool driven = edge.level == wave::Level::low || edge.level == wave::Level::high;
    ((driven ? edge.level == wave::Level::high : input.pulled_high) ? input.high : input.low)();
  }
}

}  // namespace camsim
