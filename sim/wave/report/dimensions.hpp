// What rules have measured, as dimensions on a timing chart.
#pragma once

#include "sim/wave/chart/dump_chart.hpp"
#include "sim/wave/check/result.hpp"

namespace camsim::wave {

/// Draws an observation between the edges that began and ended it. `row_of` names the row of a
/// rule's pin, or gives "".
void add_dimension(Chart& chart, const Observation& observation, std::string label, bool is_broken,
                   const std::function<std::string(const std::string& pin)>& row_of);

/// Measures the request's stretch of a file, and returns what draws the results: the first of each
/// of `phrases`, and the worst case of each rule in `rule_files`. A phrase is a condition for its
/// width, an event for its period, or "EVENT to EVENT"; with "NAME:" in front for a label. The
/// drawing fails for a phrase with a pin that has no row, and leaves out such a rule with a note.
decltype(ChartOptions::annotate) dimensioning(const Path& path, const Request& request,
                                              const std::vector<std::string>& phrases,
                                              const std::vector<std::string>& rule_files);

}  // namespace camsim::wave
