#include "sim/simulation/overwrite_watch.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sim/base/log.hpp"
#include "sim/base/numbers.hpp"

namespace camsim {

Action OverwriteWatch::prepare(const Assignment& assignment) {
  Action action = board_.names().prepare(assignment);
  const Property& property = board_.names().at(assignment.name);
  if (property.kind != Property::Kind::field) return action;
  return [this, action, &property, text = assignment.value] {
    action();
    watch(property, text);
  };
}

void OverwriteWatch::watch(const Property& property, const std::string& text) {
  const Field* field = property.field;
  // The user may overwrite what the user has set.
  std::erase_if(watched_, [&](const Watched& earlier) {
    return field != nullptr ? field->bits.overlaps(earlier.property->field->bits)
                            : earlier.property->name.starts_with(property.name + ".");
  });
  if (field == nullptr || field->spec->access == Access::strobe) return;
  const int range = 1 << field->bits.width;
  const int value = static_cast<int>(parse_integer(text, -range, range)) & (range - 1);
  // Every firmware here has run by then.
  watched_.push_back({&property, value, now() + board_.raster().fields(2)});
  if (host_writes_) return;
  host_writes_.emplace(diagnostics_, [this](const Exchange& exchange) {
    std::erase_if(watched_, [&](const Watched& watched) {
      return exchange.written &&
             std::ranges::count(exchange.fields, watched.property->name, &NamedValue::name) != 0;
    });
  });
}

void OverwriteWatch::check() {
  if (!host_writes_) return;
  if (!board_.ready()) watched_.clear();  // A reset is meant to undo them.
  while (due() <= now()) {
    const Watched watched = watched_.front();
    watched_.erase(watched_.begin());
    warn_if_changed(watched);
  }
  if (watched_.empty()) host_writes_.reset();
}

void OverwriteWatch::warn_if_changed(const Watched& watched) const {
  const Property& property = *watched.property;
  const auto value = static_cast<int>(std::get<double>(property.get()));
  if (value == watched.value) return;
  const auto& remedy_for = board_.description().overwrite_remedy;
  const std::optional<std::string> remedy =
      remedy_for ? remedy_for(*property.field) : "turn off the control that writes it";
  if (!remedy) return;
  const std::string text =
      fmt::format("{} was set to {:02X}h, and the camera made it {:02X}h at once; {}",
                  property.name, watched.value, value, *remedy);
  print_ ? log_warning(text) : diagnostics_.report(nullptr, text);
}

}  // namespace camsim
