// Another camsim, for what needs a SystemC kernel of its own.
#pragma once

#include <string>
#include <vector>

#include "sim/base/files.hpp"

namespace camsim::lab {

class Child {
 public:
  Child(std::vector<std::string> arguments, const Path& folder);
  Child(const Child&) = delete;
  /// Stops it.
  ~Child();

  /// Standard output and error together, up to the end of the line that holds `mark`, or all.
  std::string read_until(std::string_view mark = {});

 private:
  int pid_;
  Descriptor output_;
};

}  // namespace camsim::lab
