// What a capture of a real camera says about the model's numbers. The fits of its pins and of its
// replies both add to one of these, and the report and the profile are written from it.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "models/common/constants.hpp"

namespace camsim::fit {

struct Number {
  std::string name;  ///< As in a profile.
  Origin origin;
  std::string description;
  int model;  ///< With the profile that the fit started from.
  /// The model's own value if the capture allows that, and otherwise the likeliest.
  int fitted;
  /// The capture rules out every value outside these.
  int least;
  int most;
  std::string evidence;  ///< Where it shows, such as "XV1, XV2".

  bool changed() const { return fitted != model; }
  /// A profile sets only assumed numbers, so none can make the model agree.
  bool contradicts_datasheet() const { return changed() && origin != Origin::assumed; }
};

/// A number that the capture could not tell.
struct Untold {
  std::string name;
  std::string why;
};

/// By how much the analyser's clock is fast against the camera's, in ppm.
struct ClockError {
  double likeliest;
  double least;
  double most;
};

struct Findings {
  std::string board;
  std::string capture;
  std::vector<Number> numbers = {};
  std::vector<Untold> untold = {};
  /// The differences that no profile can explain, each as a sentence without a full stop.
  std::vector<std::string> unexplained = {};
  /// How the capture was read, and what in it was not judged.
  std::vector<std::string> notes = {};
  std::optional<ClockError> clock_error = {};

  /// Whether the model with the fitted profile agrees with all that was judged.
  bool all_explained() const {
    return unexplained.empty() && std::ranges::none_of(numbers, &Number::contradicts_datasheet);
  }
};

}  // namespace camsim::fit
