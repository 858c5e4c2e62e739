// Three ways to play a script to the model and the reference together.
#pragma once

#include "tests/boards/cxd1261/reference/referee.hpp"

namespace camsim::test {

/// The chip's logic with no kernel, which is the fast one.
Verdict lockstep_logic(const Script& script);

enum class Clocking { own_crystal, bench_ckin };

/// The SystemC module with every port bound. Once in a process, and D1 must not change.
Verdict lockstep_module(const Script& script, Clocking clocking);

}  // namespace camsim::test
