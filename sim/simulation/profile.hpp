// A user's corrections of assumed constants: a YAML map from name to value.
#pragma once

#include <optional>
#include <set>

#include "models/common/constants.hpp"
#include "sim/base/document.hpp"

namespace camsim {

class Profile {
 public:
  /// An empty path corrects nothing.
  Profile(const Path& path, std::string_view board);

  std::optional<int> correct(const Constant& constant) const;

  /// Fails for a name that the board did not ask about.
  void check_all_used(const Constants& constants) const;

 private:
  std::optional<Node> document_;
};

}  // namespace camsim
