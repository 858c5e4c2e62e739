// Reports an I2C clock that is faster than the sensor allows.
#pragma once

#include <optional>

#include "models/common/time.hpp"

namespace camsim::mb86s02 {

class SclWatch {
 public:
  void fell(Time now);

 private:
  std::optional<Time> last_fall_;
  std::int64_t fast_cycles_ = 0;
};

}  // namespace camsim::mb86s02
