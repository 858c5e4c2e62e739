#include "models/common/constants.hpp"

#include <algorithm>

namespace camsim {

std::string_view to_string(Origin origin) {
  if (origin == Origin::documented) return "documented";
  return origin == Origin::derived ? "derived" : "assumed";
}

int Constants::take(Constant constant) {
  const auto known = std::ranges::find(all_, constant.name, &Constant::name);
  if (known != all_.end()) return known->value;
  if (corrections_) constant.value = corrections_(constant).value_or(constant.value);
  return all_.emplace_back(std::move(constant)).value;
}

int Constants::assume(std::string name, int value, int minimum, int maximum,
                      std::string description) {
  return take({std::move(name), value, minimum, maximum, Origin::assumed, std::move(description)});
}

int Constants::switched(const Correction& correction, int value, int minimum, int maximum,
                        std::string description) {
  return take({std::string(correction.name), value, minimum, maximum, Origin::assumed,
               std::move(description), true});
}

bool Constants::undoes(const Correction& correction) {
  const int today = correction.former_value == 1 ? 0 : 1;
  return switched(correction, today, 0, 1, std::string(correction.text)) != today;
}

Constants& uncorrected_constants() {
  static Constants constants;
  return constants;
}

}  // namespace camsim
