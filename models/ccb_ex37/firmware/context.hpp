// What the firmware's loops share while they run, once a field.
#pragma once

#include "models/ccb_ex37/lens.hpp"
#include "models/imaging/processing/detector.hpp"

namespace camsim::ccb_ex37 {

struct Context {
  Time now;
  const Figures& figures;
  Registers& registers;
  const Lens& lens;
  /// Null until a whole field has been measured.
  const imaging::FieldStatistics* field;
};

}  // namespace camsim::ccb_ex37
