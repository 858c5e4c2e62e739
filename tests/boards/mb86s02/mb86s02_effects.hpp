// What each of the MB86S02's register fields does, as rows that mb86s02_fields_test.cpp runs.
#pragma once

#include <cmath>
#include <functional>

#include "tests/boards/mb86s02/mb86s02_rig.hpp"

namespace camsim::test::effects {

using Measure = std::function<double(SensorRig&)>;
using Verdict = std::function<bool(double before, double after)>;

/// One sensor has `setup` alone, and another has `change`, "FIELD=VALUE", on top of it.
struct Effect {
  std::string change;
  std::string setup;
  Measure measure;
  Verdict verdict;
};

std::vector<Effect> on_the_picture();
std::vector<Effect> on_the_pins();
std::vector<Effect> on_the_loops();

inline Verdict goes(double from, double to, double margin = 0) {
  return [=](double before, double after) {
    return std::abs(before - from) <= margin && std::abs(after - to) <= margin;
  };
}
inline Verdict moves(double by, double margin = 0) {
  return [=](double before, double after) { return std::abs(after - before - by) <= margin; };
}
inline Verdict scales(double by, double margin) {
  return [=](double before, double after) { return std::abs(after / before - by) <= margin; };
}
inline Verdict rises(double least) {
  return [=](double before, double after) { return after - before >= least; };
}
inline Verdict falls(double least) {
  return [=](double before, double after) { return before - after >= least; };
}

}  // namespace camsim::test::effects
