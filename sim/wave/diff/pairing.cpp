#include "sim/wave/diff/pairing.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/diff/matcher.hpp"
#include "sim/wave/judge/roles.hpp"

namespace camsim::wave {
namespace {

constexpr std::string_view scope_separators = "./|";

/// The whole path of the scope that `name` means, with its separator; empty if there is none.
std::string_view find_scope(const Reader& reader, std::string_view name) {
  std::set<std::string_view> seen;
  for (const Signal& signal : reader.signals()) {
    std::string_view scope = signal.path;
    do {
      scope.remove_suffix(1);
      scope = scope.substr(0, scope.find_last_of(scope_separators) + 1);
    } while (!scope.empty() && seen.insert(scope).second);
  }
  const std::vector<std::string_view> scopes(seen.begin(), seen.end());
  std::vector<std::string_view> paths = scopes;
  for (std::string_view& path : paths) path.remove_suffix(1);
  const std::vector<std::size_t> fits = best_fits(paths, name);
  if (fits.size() > 1) {
    fail("{}: {} could be {} or {}", reader.path().string(), quote(name), quote(paths[fits[0]]),
         quote(paths[fits[1]]));
  }
  return fits.empty() ? std::string_view() : scopes[fits[0]];
}

class Pairer {
 public:
  Pairer(const Reader& first, const Reader& second) : files_{&first, &second} {
    for (const int side : {0, 1}) {
      fates_[side].resize(files_[side]->signals().size());
      mapped_wires_[side].resize(files_[side]->wire_count());
    }
  }

  /// Returns false if the first name is neither a signal nor a vector.
  bool map_signals(const Mapping& mapping) {
    if (const Signal* a = files_[0]->find(mapping.first)) {
      add_mapped(*a, files_[1]->at(mapping.second), mapping);
      return true;
    }
    const Bits ours = find_bits(*files_[0], mapping.first);
    const Bits theirs = ours.empty() ? Bits() : find_bits(*files_[1], mapping.second);
    bool any = false;
    for (const auto& [index, a] : ours) {
      if (!theirs.contains(index)) continue;
      add_mapped(*a, *theirs.at(index), mapping);
      any = true;
    }
    // Scopes called u0 and u1 may stand beside a vector u.
    if (ours.empty() || any || !find_scope(*files_[0], mapping.first).empty()) return any;
    if (theirs.empty() && files_[1]->find(mapping.second) == nullptr)
      files_[1]->fail_to_find(mapping.second);
    fail("{} and {} have no bit's number in common", quote(mapping.first), quote(mapping.second));
  }

  void map_scopes(const Mapping& mapping) {
    const std::string_view names[] = {mapping.first, mapping.second};
    std::array<std::string_view, 2> scopes;
    for (const int side : {0, 1}) {
      scopes[side] = find_scope(*files_[side], names[side]);
      if (scopes[side].empty() && side == 0) files_[0]->fail_to_find(names[0]);
      if (scopes[side].empty())
        fail("{}: there is no scope {}", files_[side]->path().string(), quote(names[side]));
    }
    match_within(scopes, mapping.inverted);
  }

  /// What lies in the scopes is then spoken for, paired or not.
  void match_within(const std::array<std::string_view, 2>& scopes, bool inverted) {
    std::array<std::vector<Candidate>, 2> candidates;
    for (const int side : {0, 1}) {
      for (const Signal& signal : files_[side]->signals()) {
        if (fate(side, signal) != Fate::open || mapped_wires_[side][signal.wire]) continue;
        if (signal.path.starts_with(scopes[side]))
          candidates[side].push_back(
              {&signal, std::string_view(signal.path).substr(scopes[side].size())});
      }
    }
    for (const Match& match : match_signals(candidates)) matches_.emplace_back(match, inverted);
    for (const int side : {0, 1}) {
      for (const Candidate& one : candidates[side])
        fate(side, *one.signal) = one.taken       ? Fate::matched
                                  : one.ambiguous ? Fate::ambiguous
                                                  : Fate::alone;
    }
  }

  Pairing finish(const Selection& selection) {
    const std::array names{short_names(*files_[0]), short_names(*files_[1])};
    std::array<std::vector<bool>, 2> covered;
    for (const int side : {0, 1}) covered[side].resize(files_[side]->wire_count());
    std::set<std::pair<int, int>> known;
    Pairing result;
    for (const auto& [match, inverted] : matches_) {
      const auto [a, b] = match.signals;
      const bool is_logic = a->kind == Signal::Kind::logic;
      const Pairing::Pair pair{
          names[0][index_of(0, *a)],
          {a->wire, inverted && is_logic ? files_[1]->inverse_of(b->wire) : b->wire},
          {a, b},
          a->kind,
          match.by != Match::By::path};
      const bool selected = selection.has(a->path, b->path);
      fate(0, *a) = fate(1, *b) = selected ? Fate::other_kind : Fate::left_out;
      if (a->kind != b->kind) continue;
      // A leaf's name alone is too little to join two wires that both have partners already.
      if (match.by == Match::By::leaf && covered[0][a->wire] && covered[1][b->wire]) continue;
      if (!selected) {
        result.others.push_back(pair);
      } else if (known.emplace(pair.wires[0], pair.wires[1]).second) {
        result.pairs.push_back(pair);
        covered[0][a->wire] = covered[1][b->wire] = true;
      }
    }
    std::stable_partition(result.pairs.begin(), result.pairs.end(), [](const Pairing::Pair& pair) {
      return pair.kind == Signal::Kind::logic;
    });

    for (const int side : {0, 1}) {
      for (const Signal& signal : files_[side]->signals()) {
        const Fate its = fate(side, signal);
        if (covered[side][signal.wire] || its == Fate::left_out) continue;
        if (its != Fate::other_kind && !selection.has(signal.path)) continue;
        if (its == Fate::open && mapped_wires_[side][signal.wire]) continue;
        covered[side][signal.wire] = true;
        const char* const why = its == Fate::ambiguous    ? "ambiguous"
                                : its == Fate::other_kind ? "of another kind"
                                                          : "only";
        Gap& gap = result.add_gap(side, fmt::format("{} in {}", why, files_[side]->path().string()),
                                  names[side][index_of(side, signal)]);
        gap.is_unpaired = true;
      }
    }
    return result;
  }

 private:
  /// For a signal whose wire is not compared in the end, this says why.
  enum class Fate : std::uint8_t { open, matched, alone, ambiguous, other_kind, left_out };

  std::size_t index_of(int side, const Signal& signal) const {
    return &signal - files_[side]->signals().data();
  }
  Fate& fate(int side, const Signal& signal) { return fates_[side][index_of(side, signal)]; }

  void add_mapped(const Signal& a, const Signal& b, const Mapping& mapping) {
    if (a.kind != b.kind) fail("{} and {} are of different kinds", quote(a.path), quote(b.path));
    if (mapping.inverted && a.kind != Signal::Kind::logic)
      fail("{} has no levels to invert", quote(b.path));
    matches_.emplace_back(Match{{&a, &b}, Match::By::path}, mapping.inverted);
    mapped_wires_[0][a.wire] = mapped_wires_[1][b.wire] = true;
  }

  std::array<const Reader*, 2> files_;
  std::array<std::vector<Fate>, 2> fates_;
  std::array<std::vector<bool>, 2> mapped_wires_;
  std::vector<std::pair<Match, bool>> matches_;  // With whether it is inverted.
};

}  // namespace

std::size_t Pairing::count(Signal::Kind kind) const {
  return std::ranges::count(pairs, kind, &Pair::kind);
}

Gap& Pairing::add_gap(int side, const std::string& why, const std::string& name) {
  auto gap = std::ranges::find_if(
      gaps, [&](const Gap& one) { return one.side == side && one.why == why; });
  if (gap == gaps.end()) gap = gaps.insert(gap, {side, why, {}});
  if (!name.empty()) gap->names.push_back(name);
  return *gap;
}

Pairing pair_signals(const Reader& first, const Reader& second, const std::vector<Mapping>& map,
                     const Selection& selection) {
  Pairer pairer(first, second);
  std::vector<Mapping> scopes;
  for (const Mapping& mapping : map) {
    if (!pairer.map_signals(mapping)) scopes.push_back(mapping);
  }
  // A scope inside another has the first choice.
  std::ranges::stable_sort(scopes, std::greater(), [&](const Mapping& mapping) {
    return find_scope(first, mapping.first).size();
  });
  for (const Mapping& mapping : scopes) pairer.map_scopes(mapping);
  pairer.match_within({}, false);

  Pairing pairing = pairer.finish(selection);
  if (!pairing.pairs.empty()) return pairing;
  if (!pairing.others.empty()) fail("--pins and --ignore leave no pin that both files have");
  std::string hint;
  for (const Gap& gap : pairing.gaps) {
    if (!gap.why.starts_with("only"))
      hint += fmt::format("{} is {}; ", quote(gap.names[0]), gap.why);
  }
  fail("{} and {} have no pin in common; {}pair them with --map A=B", first.path().string(),
       second.path().string(), hint);
}

}  // namespace camsim::wave
