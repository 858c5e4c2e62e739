#include "sim/wave/chart/row_choice.hpp"

#include <algorithm>
#include <charconv>
#include <set>
#include <unordered_map>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/judge/locator.hpp"
#include "sim/wave/judge/roles.hpp"

namespace camsim::wave {
namespace {

/// What --map makes of a signal.
struct Renaming {
  std::string name;
  int wire;
};
using Renamings = std::unordered_map<const Signal*, Renaming>;

/// In NAME=SIGNAL the two may be exchanged, and the signal may be a vector, or D0, D1 and so on.
Renamings renamings_of(const Reader& reader, const std::vector<Mapping>& map) {
  const auto is_in_file = [&](const std::string& name) {
    return !find_bits(reader, name).empty() || reader.find(name) != nullptr;
  };
  Renamings renamings;
  for (auto [name, theirs, inverted] : map) {
    if (!is_in_file(theirs) && is_in_file(name)) std::swap(name, theirs);
    const Bits bits = reader.find(theirs) == nullptr ? find_bits(reader, theirs) : Bits();
    for (const auto& [index, signal] : bits.empty() ? Bits{{"", &reader.at(theirs)}} : bits) {
      if (inverted && signal->kind != Signal::Kind::logic)
        fail("{}: {} has values, not levels", reader.path().string(), quote(signal->path));
      renamings[signal] = {index.empty() ? name : fmt::format("{}[{}]", name, index),
                           inverted ? reader.inverse_of(signal->wire) : signal->wire};
    }
  }
  return renamings;
}

/// A pin, a value, or the chosen bits of a vector.
struct SignalGroup {
  struct Member {
    int index;
    int wire;
  };

  std::string_view scope;  ///< With its last dot.
  std::string_view stem;
  Signal::Kind kind;
  bool is_vector;
  std::vector<Member> members = {};

  std::vector<int> wires() const {
    std::vector<int> all;
    all.reserve(members.size());
    for (const Member& member : members) all.push_back(member.wire);
    return all;
  }

  /// "HD", "D[7:0]", or with bits left out "D[7:4,1]".
  std::string name() const {
    if (!is_vector) return std::string(stem);
    std::vector<std::string> runs;
    for (std::size_t first = 0, end = 1; first < members.size(); first = end++) {
      while (end < members.size() && std::abs(members[end].index - members[end - 1].index) == 1)
        ++end;
      runs.push_back(std::to_string(members[first].index) +
                     (end - first > 1 ? fmt::format(":{}", members[end - 1].index) : ""));
    }
    return fmt::format("{}[{}]", stem, join(runs, ","));
  }
};

/// The groups of the signals that `is_chosen` takes, in the file's order.
std::vector<SignalGroup> group_signals(
    const Reader& reader, const Renamings& renamings, bool splits_vectors,
    const std::function<bool(std::string_view, std::string_view)>& is_chosen) {
  const std::string extension = extension_of(reader.path());
  const bool is_capture = extension == "csv" || extension == "sr";
  std::vector<SignalGroup> groups;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> vectors;
  std::set<std::pair<std::size_t, int>> bits_taken;
  std::set<std::size_t> unordered;
  for (const Signal& signal : reader.signals()) {
    const auto renaming = renamings.find(&signal);
    const bool is_renamed = renaming != renamings.end();
    const std::string_view name = is_renamed ? renaming->second.name : signal.name;
    if (!is_chosen(signal.path, is_renamed ? name : std::string_view())) continue;
    const int wire = is_renamed ? renaming->second.wire : signal.wire;
    const std::string_view scope =
        std::string_view(signal.path).substr(0, is_renamed ? 0 : signal.path.size() - name.size());

    const BitName bit(name);
    int index = 0;
    const bool is_bit =
        !splits_vectors && signal.kind == Signal::Kind::logic &&
        (name.ends_with(']') || name.ends_with(')')) &&
        std::from_chars(bit.index.data(), bit.index.data() + bit.index.size(), index).ec ==
            std::errc();
    if (!is_bit) {
      groups.push_back({scope, name, signal.kind, false, {{0, wire}}});
      continue;
    }
    std::size_t& group = vectors.try_emplace({scope, bit.vector}, groups.size()).first->second;
    // A file can declare one path twice.
    if (bits_taken.contains({group, index})) group = groups.size();
    if (group == groups.size()) groups.push_back({scope, bit.vector, signal.kind, true});
    bits_taken.insert({group, index});
    groups[group].members.push_back({index, wire});
    if (is_capture || is_renamed) unordered.insert(group);
  }
  // A design declares its most significant bit first, but an instrument's channels come anyhow.
  for (const std::size_t group : unordered)
    std::ranges::sort(groups[group].members, std::greater(), &SignalGroup::Member::index);
  return groups;
}

[[noreturn]] void refuse_as_too_many(const Reader& reader, const std::vector<SignalGroup>& groups) {
  std::vector<std::string> names;
  std::map<std::pair<int, std::string_view>, std::size_t> rows_by_scope;  // The topmost first.
  for (const SignalGroup& group : groups) {
    if (names.size() < 3) names.emplace_back(group.stem);
    int depth = 0;
    for (auto dot = group.scope.find('.'); dot != group.scope.npos;
         dot = group.scope.find('.', dot + 1))
      ++rows_by_scope[{depth++, group.scope.substr(0, dot)}];
  }
  std::vector<std::string> scopes;
  for (const auto& [scope, rows] : rows_by_scope) {
    if (rows <= RowChoice::most_rows) scopes.push_back(quote(scope.second));
  }
  fail(
      "{}: {} rows are too many for a chart, which takes {}; choose some, as in --pins {}{}. "
      "'camsim measure --all' lists the pins",
      reader.path().string(), groups.size(), RowChoice::most_rows, quote(join(names, ",")),
      scopes.empty() ? "" : fmt::format(", or give --pins a scope: {}", some_of(scopes, 3)));
}

/// Namesakes get as many of their scopes as tell them apart, or else a number.
std::vector<RowChoice::Row> name_rows(const std::vector<SignalGroup>& groups) {
  std::vector<std::string> leaves;
  leaves.reserve(groups.size());
  for (const SignalGroup& group : groups) leaves.push_back(group.name());
  std::vector<RowChoice::Row> rows;
  std::set<std::string> taken;
  for (std::size_t n = 0; n < groups.size(); ++n) {
    const std::string scope = "." + std::string(groups[n].scope);
    std::size_t dot = scope.size() - 1;
    for (std::size_t other = 0; other < groups.size(); ++other) {
      const std::string others = "." + std::string(groups[other].scope);
      if (leaves[other] != leaves[n] || others == scope) continue;
      while (dot > 0 && others.ends_with(scope.substr(dot))) dot = scope.rfind('.', dot - 1);
    }
    std::string name = scope.substr(dot + 1) + leaves[n];
    if (!taken.insert(name).second) name += fmt::format("#{}", n + 1);
    rows.push_back({std::move(name), groups[n].wires(), groups[n].kind});
  }
  return rows;
}

}  // namespace

RowChoice choose_rows(const Reader& reader, const Request& request, bool splits_vectors) {
  const Renamings renamings = renamings_of(reader, request.map);
  std::vector<int> raster_wires;
  Locator::add_wires(reader, raster_wires);
  std::vector<std::string> new_names;
  for (const auto& [signal, renaming] : renamings) {
    new_names.push_back(renaming.name);
    for (int pin = 0; pin < Locator::pin_count; ++pin) {
      if (same_name(renaming.name, Locator::pin_names[pin])) raster_wires[pin] = renaming.wire;
    }
  }
  std::ranges::sort(new_names);

  const Selection selection(request, {&reader}, new_names);
  std::vector<SignalGroup> groups;
  std::set<std::string> paths_drawn;
  for (const Selection& one : selection.for_each_name()) {
    const auto is_chosen = [&](std::string_view path, std::string_view new_name) {
      return one.has(path, new_name);
    };
    // A net has a name in each module that it enters, and one pattern draws it only once.
    std::set<std::vector<int>> wires_drawn;
    for (SignalGroup& group : group_signals(reader, renamings, splits_vectors, is_chosen)) {
      const std::vector<int> wires = group.wires();
      const std::string path = fmt::format("{}{} {}", group.scope, group.name(), wires[0]);
      if (wires_drawn.insert(wires).second && paths_drawn.insert(path).second)
        groups.push_back(std::move(group));
    }
  }
  if (groups.empty()) fail("{}: there is no signal to draw", reader.path().string());
  if (groups.size() > RowChoice::most_rows) refuse_as_too_many(reader, groups);
  return {name_rows(groups), raster_wires, selection};
}

}  // namespace camsim::wave
