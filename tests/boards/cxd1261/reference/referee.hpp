// Runs the Verilog reference a quarter clock at a time, and holds a model's outputs against it.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <string>

#include "models/common/ccd_pins.hpp"
#include "tests/boards/cxd1261/reference/script.hpp"

class Vcxd1261;

namespace camsim::test {

struct Verdict {
  std::string difference;  ///< The first one; empty if there was none.
  Tick quarters = 0;       ///< In which all pins agreed.
  std::array<long, drive::SHD + 1> falls{};
};

class Referee {
 public:
  explicit Referee(const Script& script);
  ~Referee();

  bool finished() const {
    return !verdict_.difference.empty() || verdict_.quarters == 4 * script_.clocks;
  }
  Tick quarter() const { return verdict_.quarters; }

  /// Takes the model's outputs in this quarter and moves on. True if `inputs` then changed.
  bool judge(PinMask model);

  const cxd1261::Inputs& inputs() const { return inputs_; }
  const Verdict& verdict() const { return verdict_; }

 private:
  void drive_inputs();
  PinMask outputs() const;
  std::string describe(PinMask model, PinMask reference) const;

  const Script& script_;
  std::multimap<Tick, Script::Change>::const_iterator next_change_;
  cxd1261::Inputs inputs_;
  std::unique_ptr<Vcxd1261> chip_;
  PinMask previous_ = 0;
  Verdict verdict_;
};

}  // namespace camsim::test
