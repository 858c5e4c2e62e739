// The blemish hardware: it adds the false blemish, hides the listed ones, and reports suspects.
#pragma once

#include "models/cxd4103/firmware/blemish_search.hpp"

namespace camsim::cxd4103 {

struct Area {
  int left, top, right, bottom;  ///< The last two lie just outside.
};

Area search_area(const Parameters& parameters);

class BlemishCircuit {
 public:
  /// Then it must see every line.
  static bool searches(const Parameters& parameters);

  void begin_field(const Parameters& parameters);
  void edit(const Parameters& parameters, int row, int rows, imaging::SignalLine& line);

  std::span<const Blemish> listed() const { return listed_; }
  std::span<const Suspect> suspects() const { return suspects_; }

 private:
  void look_for_suspects(const Parameters& parameters, int row, const imaging::SignalLine& line);

  std::vector<Blemish> listed_;
  std::vector<Suspect> suspects_;
};

}  // namespace camsim::cxd4103
