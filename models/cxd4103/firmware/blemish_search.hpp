// Static and dynamic blemish detection (notes 8.4): a suspect that keeps coming back is a blemish.
#pragma once

#include <map>

#include "models/cxd4103/firmware/context.hpp"

namespace camsim::cxd4103 {

inline constexpr int blemish_slots = 8;

/// A photodiode shows in both fields: in row VCNT of the frame, and in the next.
struct Blemish {
  int row;
  int column;
  int level;
  bool dynamic;
};

std::vector<Blemish> listed_blemishes(const Parameters& parameters);

class BlemishSearch {
 public:
  void run(Context& context);

 private:
  struct Sightings {
    int count = 0;
    int level_sum = 0;
  };

  void start_afresh();
  void search_statically(Context& context);
  void search_dynamically(Context& context);
  void tally(std::span<const Suspect> suspects, int brightest_surroundings);
  /// The brightest first. Starts the tally afresh.
  std::vector<Blemish> seen_at_least(int times, bool dynamic);

  std::map<std::pair<int, int>, Sightings> sightings_;  // By column, then row.
  int fields_ = 0;
  bool was_static_ = false;
};

}  // namespace camsim::cxd4103
