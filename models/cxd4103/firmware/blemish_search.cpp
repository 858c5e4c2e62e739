#include "models/cxd4103/firmware/blemish_search.hpp"

#include <algorithm>
#include <climits>
#include <utility>

namespace camsim::cxd4103 {
namespace {

void list_blemishes(Parameters& p, std::vector<Blemish> blemishes) {
  std::ranges::stable_sort(blemishes, std::greater{}, &Blemish::level);
  blemishes.resize(blemish_slots);
  for (int n = 0; n < blemish_slots; ++n) {
    using Name = Parameters::Name;
    p.set(Name("VCNT#").bits(n), blemishes[n].row);
    p.set(Name("HCNT#").bits(n), blemishes[n].column);
    p.set(Name("DETLV#").bits(n), std::min(blemishes[n].level, 0x3FF));
    p.set(Name("SD#").bits(n), blemishes[n].dynamic ? 1 : 0);
  }
}

}  // namespace

std::vector<Blemish> listed_blemishes(const Parameters& p) {
  std::vector<Blemish> blemishes;
  for (int n = 0; n < blemish_slots; ++n) {
    if (p.is("DETLV#", n))
      blemishes.push_back(
          {p.get("VCNT#", n), p.get("HCNT#", n), p.get("DETLV#", n), p.is("SD#", n)});
  }
  return blemishes;
}

void BlemishSearch::run(Context& context) {
  Parameters& p = context.parameters;
  const bool is_static = p.get("ADJMODE") == adjust_blemishes;
  if (std::exchange(was_static_, is_static) != is_static) {
    start_afresh();
    p.set("BLMDETFIN", 0);
  }
  if (p.is("ADDRRST") && !p.is("DYNDETON")) {
    std::vector<Blemish> kept = listed_blemishes(context.stored);
    std::erase_if(kept, [](const Blemish& blemish) { return blemish.dynamic; });
    list_blemishes(p, kept);
  }
  const bool searching = p.is("DEFON") && !p.is("ADDRRST");
  if (searching && is_static) {
    search_statically(context);
  } else if (searching && p.is("DYNDETON")) {
    search_dynamically(context);
  } else {
    start_afresh();
  }
}

void BlemishSearch::start_afresh() {
  sightings_.clear();
  fields_ = 0;
}

void BlemishSearch::search_statically(Context& context) {
  constexpr int settling_fields = 4;  // For the full gain to arrive.
  constexpr int frames = 8;
  Parameters& p = context.parameters;
  if (p.is("BLMDETFIN")) return;
  if (++fields_ <= settling_fields) return list_blemishes(p, {});
  tally(context.suspects, INT_MAX);
  if (fields_ < settling_fields + 2 * frames) return;
  list_blemishes(p, seen_at_least(frames / 2 + 1, false));
  constexpr int bytes_per_slot = 4;
  context.keep("HCNT#", blemish_slots * bytes_per_slot);
  p.set("BLMDETFIN", 1);
}

void BlemishSearch::search_dynamically(Context& context) {
  Parameters& p = context.parameters;
  const int frames = std::max(p.get("FLDWAIT") / 2, 1);
  tally(context.suspects, p.get("DARKREFL", "DARKREFM"));
  if (++fields_ < 2 * frames) return;
  fields_ = 0;
  const std::vector<Blemish> found = seen_at_least(frames, true);
  std::vector<Blemish> listed = listed_blemishes(p);
  if (found.empty()) return;
  if (listed.size() == blemish_slots) {
    // The faintest makes room, unless static detection found it.
    const auto faintest = std::ranges::min_element(listed, {}, [](const Blemish& blemish) {
      return blemish.dynamic ? blemish.level : INT_MAX;
    });
    if (!faintest->dynamic || faintest->level >= found.front().level) return;
    listed.erase(faintest);
  }
  listed.push_back(found.front());
  list_blemishes(p, listed);
}

void BlemishSearch::tally(std::span<const Suspect> suspects, int brightest_surroundings) {
  for (const Suspect& suspect : suspects) {
    if (suspect.surroundings > brightest_surroundings) continue;
    Sightings& sightings = sightings_[{suspect.column, suspect.row}];
    ++sightings.count;
    sightings.level_sum += suspect.level;
  }
}

std::vector<Blemish> BlemishSearch::seen_at_least(int times, bool dynamic) {
  const auto count_at = [&](int column, int row) {
    const auto found = sightings_.find({column, row});
    return found == sightings_.end() ? 0 : found->second.count;
  };
  std::vector<Blemish> blemishes;
  for (const auto& [place, sightings] : sightings_) {
    const auto [column, row] = place;
    // It must show in both fields, and no further: a thin upright line is part of the scene.
    const bool both_fields = sightings.count + count_at(column, row + 1) >= 2 * times;
    const bool alone = count_at(column, row - 1) < times && count_at(column, row + 2) < times;
    if (both_fields && alone)
      blemishes.push_back({row, column, sightings.level_sum / sightings.count, dynamic});
  }
  sightings_.clear();
  std::ranges::stable_sort(blemishes, std::greater{}, &Blemish::level);
  return blemishes;
}

}  // namespace camsim::cxd4103
