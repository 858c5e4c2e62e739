#include "sim/wave/diff/matcher.hpp"

#include <algorithm>
#include <functional>
#include <unordered_map>
#include <utility>

#include "sim/wave/readers/spelling.hpp"

namespace camsim::wave {
namespace {

/// These are empty if the key has too few scopes.
std::string_view without_top(std::string_view key, int scopes) {
  for (; scopes > 0 && !key.empty(); --scopes)
    key.remove_prefix(std::min(key.find('.'), key.size() - 1) + 1);
  return key;
}

std::string_view tail_of(std::string_view key, int scopes) {
  const int depth = depth_of(key);
  return depth < scopes ? std::string_view() : without_top(key, depth - scopes);
}

class Matcher {
 public:
  explicit Matcher(std::array<std::vector<Candidate>, 2>& candidates) {
    match_exactly(candidates);
    for (const int side : {0, 1}) {
      for (Candidate& one : candidates[side]) {
        if (one.taken) continue;
        left_[side].push_back({&one,
                               {std::string(one.path), key_of(one.path, Spelling::any_case),
                                key_of(one.path, Spelling::no_brackets)}});
      }
    }
    match_by(Match::By::path, [](int /*side*/, std::string_view key) { return key; });
    const std::array<int, 2> tops = likeliest_tops();
    match_by(Match::By::path,
             [&](int side, std::string_view key) { return without_top(key, tops[side]); });
    for (int scopes = std::min({deepest(0), deepest(1), longest_tail}); scopes >= 0; --scopes) {
      match_by(scopes > 0 ? Match::By::tail : Match::By::leaf,
               [&](int /*side*/, std::string_view key) { return tail_of(key, scopes); });
    }
  }

  std::vector<Match> matches;

 private:
  static constexpr int longest_tail = 32;

  struct Left {
    Candidate* candidate;
    std::array<std::string, 3> keys;  // In each spelling.
  };

  /// Those of one file that share a key. Only the ones nearest the top count.
  struct Claim {
    Candidate* nearest = nullptr;
    int depth = 0;
    bool contested = false;

    void add(const Left& left) {
      const int its_depth = depth_of(left.keys[1]);
      if (nearest == nullptr || its_depth < depth) {
        *this = {left.candidate, its_depth};
      } else if (its_depth == depth && left.candidate->signal->wire != nearest->signal->wire) {
        contested = true;
      }
    }
  };

  void take(Candidate& a, Candidate& b, Match::By by) {
    a.taken = b.taken = true;
    matches.push_back({{a.signal, b.signal}, by});
  }

  /// Where a file has one path twice, they pair in order.
  void match_exactly(std::array<std::vector<Candidate>, 2>& candidates) {
    auto& [ours, theirs] = candidates;
    std::size_t start = 0;
    for (; start < std::min(ours.size(), theirs.size()) && ours[start].path == theirs[start].path;
         ++start)
      take(ours[start], theirs[start], Match::By::path);
    std::unordered_map<std::string_view, std::vector<Candidate*>> waiting;
    for (std::size_t n = theirs.size(); n-- > start;) waiting[theirs[n].path].push_back(&theirs[n]);
    for (std::size_t n = start; n < ours.size(); ++n) {
      const auto twins = waiting.find(ours[n].path);
      if (twins == waiting.end() || twins->second.empty()) continue;
      take(ours[n], *twins->second.back(), Match::By::path);
      twins->second.pop_back();
    }
  }

  void match_by(Match::By by,
                const std::function<std::string_view(int, std::string_view)>& part_of) {
    for (const Spelling spelling : spellings) {
      if (left_[0].empty() || left_[1].empty()) return;
      const auto key = [&](int side, const Left& left) {
        return part_of(side, left.keys[static_cast<int>(spelling)]);
      };
      std::unordered_map<std::string_view, std::array<Claim, 2>> claims;
      for (const int side : {0, 1}) {
        for (const Left& left : left_[side]) claims[key(side, left)][side].add(left);
      }
      for (const int side : {0, 1}) {
        for (const Left& left : left_[side]) {
          const auto& [a, b] = claims[key(side, left)];
          if (key(side, left).empty() || a.nearest == nullptr || b.nearest == nullptr) continue;
          if (a.contested || b.contested) {
            left.candidate->ambiguous = true;
          } else if (left.candidate == a.nearest &&
                     may_match(a.nearest->path, b.nearest->path, spelling)) {
            take(*a.nearest, *b.nearest, by);
          }
        }
      }
      for (std::vector<Left>& side : left_)
        std::erase_if(side, [](const Left& left) { return left.candidate->taken; });
    }
  }

  /// How many scopes each file has above the design: those below which the most paths agree.
  std::array<int, 2> likeliest_tops() const {
    constexpr int most_tops = 2;
    std::array<int, 2> best{1, 1};
    std::size_t most_shared = 0;
    for (int ours = 0; ours <= most_tops && !left_[1].empty(); ++ours) {
      std::unordered_map<std::string_view, int> seen_with;
      for (const Left& left : left_[0]) seen_with[without_top(left.keys[2], ours)] = -1;
      seen_with.erase("");
      for (int theirs = ours == 0 ? 1 : 0; theirs <= most_tops; ++theirs) {
        std::size_t shared = 0;
        for (const Left& left : left_[1]) {
          const auto twin = seen_with.find(without_top(left.keys[2], theirs));
          if (twin != seen_with.end() && std::exchange(twin->second, theirs) != theirs) ++shared;
        }
        if (shared > most_shared) best = {ours, theirs};
        most_shared = std::max(most_shared, shared);
      }
    }
    return best;
  }

  int deepest(int side) const {
    int most = 0;
    for (const Left& left : left_[side]) most = std::max(most, depth_of(left.keys[1]));
    return most;
  }

  std::array<std::vector<Left>, 2> left_;
};

}  // namespace

std::vector<Match> match_signals(std::array<std::vector<Candidate>, 2>& candidates) {
  return Matcher(candidates).matches;
}

}  // namespace camsim::wave
