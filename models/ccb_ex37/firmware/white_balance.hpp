// ATW makes the picture's mean colour grey. ATW pro corrects only as much of that as a black body
// between 2500 and 9500 K could have caused, so a coloured subject keeps more of its colour.
#pragma once

#include <array>

#include "models/ccb_ex37/firmware/context.hpp"

namespace camsim::ccb_ex37 {

inline constexpr double unit_balance_gain = 64;

class WhiteBalanceControl {
 public:
  void run(const Context& context);

 private:
  /// Finer than the register, or slow tracking would stall.
  std::array<double, 2> gains_{};
};

}  // namespace camsim::ccb_ex37
