// How many steps each number must take to bring the groups of edges into place. The model is taken
// as linear here, so the caller runs it to see whether the answer holds.
#pragma once

#include "sim/fit/edge_groups.hpp"

namespace camsim::fit {

/// The steps that each number may take.
using Box = std::vector<Range<int>>;

/// The steps that fit most groups, and pay little heed to the others. Where several do, those
/// nearest to `preferred`.
std::vector<int> likeliest_steps(const std::vector<EdgeGroup>& groups, const Box& box,
                                 const std::vector<int>& preferred, double band);

/// The lag that is left in all groups after `steps`, and that the timebase has to take up.
double common_lag(const std::vector<EdgeGroup>& groups, const std::vector<int>& steps, double band);

/// What the sound groups demand of the steps, whatever the common lag is.
class Demands {
 public:
  /// They hold for every change of the scale within `drift`.
  Demands(const std::vector<EdgeGroup>& groups, double band, Range<double> drift);

  /// A box that still has all the steps that meet the demands. Nothing if there are none.
  std::optional<Box> narrow(Box box) const;
  /// Steps that meet them: for each number `preferred` if that can be, and else as few as can be.
  std::optional<std::vector<int>> choose(const Box& box, const std::vector<int>& preferred) const;

 private:
  struct Term {
    std::size_t number;
    double slope;
  };
  struct Demand {
    std::vector<Term> terms;
    Range<double> sum;
  };

  std::optional<Box> search(const Box& box, const std::vector<int>& preferred, int& tries) const;

  std::vector<Demand> demands_;
};

}  // namespace camsim::fit
