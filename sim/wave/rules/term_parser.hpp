// Reads the values of a rule file that are conditions or events. A mistake is an InputError that
// names its line.
#pragma once

#include "sim/base/document.hpp"
#include "sim/wave/rules/timing_rule.hpp"

namespace camsim::wave {

/// A condition or an event.
Term parse_term(const Node& node, const Vocabulary& vocabulary);
Term parse_condition(const Node& node, const Vocabulary& vocabulary);
Term parse_event(const Node& node, const Vocabulary& vocabulary);
/// An event, or a pin's name alone for its rise.
Term parse_clock(const Node& node, const Vocabulary& vocabulary);
/// A clock that is part of a text. The caller adds the line to an error.
Term parse_clock(std::string_view text, const Vocabulary& vocabulary, const std::string& where);

}  // namespace camsim::wave
