#include "models/common/chip.hpp"

#include <utility>

#include "models/common/diagnostics.hpp"

namespace camsim {

const Chip* Chip::around(const sc_core::sc_object* object) {
  const Chip* chip = nullptr;
  for (; object != nullptr; object = object->get_parent_object()) {
    if (const auto* found = dynamic_cast<const Chip*>(object)) chip = found;
  }
  return chip;
}

Chip::Reporting::Reporting(const Chip& chip)
    : diagnostics_(Diagnostics::current()),
      outer_(std::exchange(diagnostics_.reporting_chip_, &chip)) {}

Chip::Reporting::~Reporting() { diagnostics_.reporting_chip_ = outer_; }

}  // namespace camsim
