// What the steps of lessons and of exercises share.
#pragma once

#include "sim/scenario/step.hpp"

namespace camsim::scenario {

/// Checks the step's key `look`, which only the lab acts on. Its pins are not checked against the
/// board, because the analyser has lanes that are no pins. An unknown panel leaves the lab's usual
/// one, so it is only remarked on.
void check_look(const Node& step, Context& context);

/// The failure in one line, without the place in the file or the time, which mean nothing to a
/// learner. `verb`, such as "should be", stands before what was expected.
std::string evidence_of(const Failure& failure, std::string_view verb);

}  // namespace camsim::scenario
