#include "models/common/chip.hpp"

#include <utility>

#include "models/common/diagnostics.hpp"

namespace camsim {

Chip::Reporting::Reporting(const Chip& chip)
    : diagnostics_(Diagnostics::current()),
      outer_(std::exchange(diagnostics_.reporting_chip_, &chip)) {}

Chip::Reporting::~Reporting() { diagnostics_.reporting_chip_ = outer_; }

}  // namespace camsim
