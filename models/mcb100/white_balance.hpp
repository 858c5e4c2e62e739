// AWB: auto trace inside its pull-in window, all pull-in, and the six modes that stand still.
#pragma once

#include <array>

#include "models/imaging/processing/cast.hpp"
#include "models/mcb100/corrections.hpp"
#include "models/mcb100/parameters.hpp"

namespace camsim::mcb100 {

class WhiteBalanceControl {
 public:
  explicit WhiteBalanceControl(Constants& constants);

  /// Takes the pre-white balance, and starts from it.
  void boot(const Parameters& parameters);

  /// Does one field's AWB. Without statistics, it keeps the gains that it had.
  void run(Parameters& parameters, const imaging::FieldStatistics* field);
  /// Takes the place of `run` in a field in which the host's gains hold, so that AWB goes on from
  /// them.
  void follow_host(const Parameters& parameters);

 private:
  /// In the units of AWB_USRR and AWB_USRB.
  struct Codes {
    int red = 0;
    int blue = 0;
  };

  imaging::Cast gains_of(Codes codes) const;
  bool in_window(int choice, imaging::Cast cast) const;
  void trace(const Parameters& parameters, imaging::Cast light);

  Codes indoor_, fluorescent_, outdoor_;
  std::array<double, 3> reaches_{};  // Of each window, to either side of the black-body curve.
  int trace_fields_;
  int pull_in_fields_;
  OldBehaviour old_;
  int green_ = 1;
  imaging::Cast reference_;
  imaging::Cast gains_;
};

}  // namespace camsim::mcb100
