// Holds a running board's pins to timing rules, from now until `finish`.
#pragma once

#include "sim/simulation/simulation.hpp"
#include "sim/wave/check/sample_check.hpp"

namespace camsim {

/// A check of the board's pins from `start` on, which has yet to be given samples. The board's sync
/// pins also go by the names HD and VD. Throws InputError if the rules do not fit the board.
std::unique_ptr<wave::SampleCheck> check_for(Simulation& simulation,
                                             const std::shared_ptr<const wave::RuleSet>& rules,
                                             wave::Request request, Time start);

class RuleWatch {
 public:
  RuleWatch(Simulation& simulation, const std::shared_ptr<const wave::RuleSet>& rules,
            const wave::Request& request = {});
  RuleWatch(const RuleWatch&) = delete;
  ~RuleWatch() { pins_.forget(*check_); }

  /// Judges all that has happened before now. Returns the rules that are broken so far if there is
  /// news of them, and otherwise none.
  std::vector<wave::Outcome> catch_up();
  wave::CheckResult finish();

 private:
  PinMonitor& pins_;
  std::unique_ptr<wave::SampleCheck> check_;
  Tick news_ = 0;
};

}  // namespace camsim
