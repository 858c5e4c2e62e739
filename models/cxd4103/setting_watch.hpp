// Parameters that are each in range, but that the notes do not allow together.
#pragma once

#include <map>
#include <string_view>

#include "models/cxd4103/parameters.hpp"

namespace camsim::cxd4103 {

class SettingWatch {
 public:
  /// Once a field. A host changes one byte after another, so only what lasts is reported.
  void review(const Parameters& parameters);

 private:
  std::map<std::string_view, int> fields_wrong_;
};

}  // namespace camsim::cxd4103
