#include "sim/wave/judge/pairing.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <unordered_map>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

/// A file's signals by path, and by name the one nearest the top.
struct SignalIndex {
  explicit SignalIndex(const Reader& reader) {
    const auto depth = [](const Signal& signal) { return std::ranges::count(signal.path, '.'); };
    for (const Signal& signal : reader.signals()) {
      by_path.emplace(matching_key(signal.path), &signal);
      const std::string key = matching_key(signal.name);
      const Signal*& best = by_name[key];
      if (best == nullptr || depth(signal) < depth(*best)) {
        best = &signal;
        ambiguous.erase(key);
      } else if (depth(signal) == depth(*best) && signal.wire != best->wire) {
        ambiguous.insert(key);
      }
    }
  }

  std::unordered_map<std::string, const Signal*> by_path;
  std::unordered_map<std::string, const Signal*> by_name;
  std::set<std::string> ambiguous;
};

class Pairer {
 public:
  Pairer(const Reader& first, const Reader& second)
      : files_{&first, &second},
        used_{std::vector<bool>(first.wire_count()), std::vector<bool>(second.wire_count())} {}

  void pair_mapped(const Mapping& mapping) {
    // Two vectors pair bit by bit.
    bool is_bus = false;
    for (int bit = 0; files_[0]->find(mapping.first) == nullptr && bit < 64; ++bit) {
      const Signal* a = files_[0]->find(mapping.first + std::to_string(bit));
      const Signal* b = files_[1]->find(mapping.second + std::to_string(bit));
      if (a != nullptr && b != nullptr) add(a->name, *a, *b), is_bus = true;
    }
    if (is_bus) return;
    const Signal& a = files_[0]->at(mapping.first);
    add(a.name, a, files_[1]->at(mapping.second));
  }

  void pair_by_name() {
    const SignalIndex ours(*files_[0]);
    const SignalIndex theirs(*files_[1]);
    for (const Signal& a : files_[0]->signals()) {
      const auto twin = theirs.by_path.find(matching_key(a.path));
      if (twin == theirs.by_path.end() || !unused(a, *twin->second)) continue;
      const std::string key = matching_key(a.name);
      const bool name_suffices = ours.by_name.at(key) == &a && !ours.ambiguous.contains(key);
      add(name_suffices ? a.name : a.path, a, *twin->second);
    }
    for (const Signal& a : files_[0]->signals()) {
      const std::string key = matching_key(a.name);
      const auto twin = theirs.by_name.find(key);
      if (ours.by_name.at(key) != &a || twin == theirs.by_name.end()) continue;
      if (!unused(a, *twin->second)) continue;
      if (ours.ambiguous.contains(key)) files_[0]->find(a.name);  // Fails, naming both.
      if (theirs.ambiguous.contains(key)) files_[1]->find(a.name);
      add(a.name, a, *twin->second);
    }
  }

  Pairing finish() {
    for (const int side : {0, 1}) {
      for (const Signal& signal : files_[side]->signals()) {
        if (!used_[side][signal.wire]) result_.only_in[side].push_back(signal.name);
        used_[side][signal.wire] = true;
      }
    }
    return std::move(result_);
  }

  void freeze_mapped() { mapped_ = used_; }

 private:
  /// An alias in one file may be a wire of its own in the other, so only one side need be new.
  bool unused(const Signal& a, const Signal& b) const {
    return !mapped_[0][a.wire] && !mapped_[1][b.wire] && !(used_[0][a.wire] && used_[1][b.wire]);
  }

  void add(const std::string& name, const Signal& a, const Signal& b) {
    result_.pairs.push_back({name, {a.wire, b.wire}});
    used_[0][a.wire] = used_[1][b.wire] = true;
  }

  std::array<const Reader*, 2> files_;
  std::array<std::vector<bool>, 2> used_;
  std::array<std::vector<bool>, 2> mapped_;
  Pairing result_;
};

}  // namespace

Mapping Mapping::parse(std::string_view text) {
  const std::vector<std::string> names = split(text, "=");
  if (names.size() != 2) fail("{} is not of the form A=B", quote(text));
  return {std::string(trim(names[0])), std::string(trim(names[1]))};
}

Pairing pair_signals(const Reader& first, const Reader& second, const std::vector<Mapping>& map) {
  Pairer pairer(first, second);
  for (const Mapping& mapping : map) pairer.pair_mapped(mapping);
  pairer.freeze_mapped();
  pairer.pair_by_name();
  Pairing pairing = pairer.finish();
  if (pairing.pairs.empty()) {
    fail("{} and {} have no pin in common; pair them with --map A=B", first.path().string(),
         second.path().string());
  }
  return pairing;
}

}  // namespace camsim::wave
