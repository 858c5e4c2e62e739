// The numbers that models are built from, each with its origin.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace camsim {

enum class Origin {
  documented,  ///< The datasheet or a television standard gives it.
  derived,     ///< It follows from documented figures.
  assumed,     ///< Our choice; a profile can correct it.
};

std::string_view to_string(Origin origin);

struct Constant {
  std::string name;
  int value;
  int minimum;
  int maximum;
  Origin origin;
  std::string description;
};

/// Models take every constant through this, which lists them and applies a user's corrections.
class Constants {
 public:
  using Corrections = std::function<std::optional<int>(const Constant&)>;

  explicit Constants(Corrections corrections = {}) : corrections_(std::move(corrections)) {}

  /// Lists the constant and returns the value to use.
  int take(Constant constant);
  /// The same for one of our own choosing.
  int assume(std::string name, int value, int minimum, int maximum, std::string description);

  const std::vector<Constant>& all() const { return all_; }

 private:
  Corrections corrections_;
  std::vector<Constant> all_;
};

/// For chips in a bench that corrects nothing.
Constants& uncorrected_constants();

}  // namespace camsim
