// A board of `exec --and`. SystemC elaborates once in a process, so each is a `camsim serve`.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/host/control/child_camsim.hpp"
#include "sim/host/hosted_command.hpp"

namespace camsim::cli {

class FurtherBoard {
 public:
  /// Takes serve's arguments and --as, in one text. Returns when the board is up.
  FurtherBoard(const std::string& arguments, bool shares_clock);

  const Hosting::Guest& guest() const { return guest_; }

  /// Lets the last bytes on its serial port arrive, stops it, and returns its exit status.
  int finish();

 private:
  std::string arguments_;
  Hosting::Guest guest_;
  std::optional<ChildCamsim> child_;
};

}  // namespace camsim::cli
