#include "sim/wave/judge/roles.hpp"

#include <algorithm>
#include <unordered_map>

#include "sim/base/error.hpp"
#include "sim/base/progress.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

/// The roles that `name` means: one, or the bits of a vector.
std::vector<std::size_t> roles_named(const std::vector<std::string>& roles, std::string_view name) {
  const std::vector<std::string_view> whole(roles.begin(), roles.end());
  std::vector<std::size_t> named = best_fits(whole, name);
  for (std::size_t n = 0, found = named.size(); found == 0 && n < roles.size(); ++n) {
    if (same_name(BitName(roles[n]).vector, name)) named.push_back(n);
  }
  return named;
}

bool is_in_file(const Reader& reader, const std::string& name) {
  return reader.find(name) != nullptr || !find_bits(reader, name).empty();
}

}  // namespace

Bits find_bits(const Reader& reader, std::string_view name) {
  std::vector<const Signal*> signals;
  std::vector<std::string_view> vectors;
  for (const Signal& signal : reader.signals()) {
    const BitName bit(signal.path);
    if (bit.index.empty()) continue;
    signals.push_back(&signal);
    vectors.push_back(bit.vector);
  }
  Bits bits;
  for (const std::size_t n : best_fits(vectors, name)) {
    const Signal* known = bits.emplace(BitName(signals[n]->path).index, signals[n]).first->second;
    if (known->wire == signals[n]->wire || BitName(known->path).vector == vectors[n]) continue;
    fail("{}: {} could be {} or {}", reader.path().string(), quote(name),
         quote(BitName(known->path).vector), quote(vectors[n]));
  }
  return bits;
}

std::vector<Actor> mapped_actors(const Reader& reader, const std::vector<std::string>& roles,
                                 const std::vector<Mapping>& map) {
  const auto is_role = [&](const std::string& name) { return !roles_named(roles, name).empty(); };
  std::vector<Actor> actors(roles.size());
  for (const auto& [first, second, inverted] : map) {
    // If only one of the two makes sense, the other is the one to blame.
    const bool role_first = is_role(first) != is_role(second)
                                ? is_role(first)
                                : is_in_file(reader, second) || !is_in_file(reader, first);
    const std::string& role = role_first ? first : second;
    const std::string& theirs = role_first ? second : first;
    const std::vector<std::size_t> named = roles_named(roles, role);
    if (named.empty()) choose("pin", role, roles);
    const Bits bits = named.size() > 1 ? find_bits(reader, theirs) : Bits();
    if (named.size() > 1 && bits.empty()) {
      fail("{} stands for {} pins, but {} is no vector", quote(role), named.size(),
           quote(reader.at(theirs).path));
    }
    for (const std::size_t n : named) {
      const auto bit = bits.find(BitName(roles[n]).index);
      if (!bits.empty() && bit == bits.end()) continue;
      const Signal& signal = bits.empty() ? reader.at(theirs) : *bit->second;
      if (signal.kind != Signal::Kind::logic)
        fail("{}: {} has values, not levels", reader.path().string(), quote(signal.path));
      actors[n] = {&signal, inverted ? reader.inverse_of(signal.wire) : signal.wire};
    }
  }
  return actors;
}

std::vector<Mapping> mappings_for(const Reader& reader, const std::vector<std::string>& roles,
                                  std::vector<Mapping> map) {
  std::erase_if(map, [&](const Mapping& mapping) {
    const bool role_first =
        is_in_file(reader, mapping.second) || !is_in_file(reader, mapping.first);
    return roles_named(roles, role_first ? mapping.first : mapping.second).empty();
  });
  return map;
}

std::vector<int> wires_for(const Reader& reader, const std::vector<std::string>& roles,
                           const std::vector<Mapping>& map) {
  const std::vector<const Signal*> pins = logic_signals(reader);
  std::vector<int> wires;
  for (const Actor& actor : mapped_actors(reader, roles, map)) {
    const Signal* namesake = actor.wire < 0 ? reader.find(roles[wires.size()], pins) : nullptr;
    wires.push_back(namesake != nullptr ? namesake->wire : actor.wire);
  }
  return wires;
}

std::vector<const Signal*> logic_signals(const Reader& reader) {
  std::vector<const Signal*> signals = reader.all();
  std::erase_if(signals, [](const Signal* signal) { return signal->kind != Signal::Kind::logic; });
  return signals;
}

std::vector<std::string> short_names(const Reader& reader) {
  struct Owner {
    int wire;
    int depth;
  };
  std::unordered_map<std::string_view, Owner> owners;
  for (const Signal& signal : reader.signals()) {
    const Owner claim{signal.wire, depth_of(signal.path)};
    Owner& owner = owners.emplace(signal.name, claim).first->second;
    if (claim.depth < owner.depth) owner = claim;
    if (claim.depth == owner.depth && claim.wire != owner.wire) owner.wire = -1;
  }
  std::vector<std::string> names;
  names.reserve(reader.signals().size());
  for (const Signal& signal : reader.signals())
    names.push_back(owners.at(signal.name).wire == signal.wire ? signal.name : signal.path);
  return names;
}

std::vector<std::string> notes_on_omissions(const Reader& reader, const Selection& selection) {
  std::map<std::string, std::vector<std::string>> by_cause;
  for (const auto& [path, what] : reader.omissions()) {
    if (path.empty()) by_cause[what];
    if (!path.empty() && selection.has(path)) by_cause[what].push_back(path);
  }
  std::vector<std::string> notes;
  notes.reserve(by_cause.size());
  for (const auto& [what, names] : by_cause) {
    notes.push_back(
        fmt::format("passed over in {}: {}", reader.path().string(),
                    names.empty() ? what : fmt::format("{} ({})", some_of(names), what)));
  }
  return notes;
}

void for_each_edge(Reader& reader, const std::vector<int>& wires, const std::string& activity,
                   const EdgeVisitor& visit, const Window& window, const EdgeVisitor& before) {
  Progress progress(activity);
  Edges edges(reader, wires);
  std::vector<Level> levels(wires.size(), Level::unknown);
  for (; edges.peek() != nullptr && edges.peek()->at < window.from; edges.pop()) {
    levels[edges.peek()->pin] = edges.peek()->level;
    if (before) before(*edges.peek());
  }
  for (int pin = 0; pin < std::ssize(levels); ++pin) {
    if (levels[pin] != Level::unknown) visit({window.from, pin, levels[pin], Level::unknown});
  }

  std::vector<Edge> moment;
  for (Tick count = 1; edges.peek() != nullptr && edges.peek()->at <= window.to; ++count) {
    moment.clear();
    for (const Time at = edges.peek()->at; edges.peek() != nullptr && edges.peek()->at == at;
         edges.pop()) {
      moment.push_back(*edges.peek());
    }
    std::ranges::sort(moment, {}, &Edge::pin);
    std::ranges::for_each(moment, std::cref(visit));
    if (count % (1 << 16) == 0) progress.show(reader.progress());
  }
  window.require_within(reader);
}

}  // namespace camsim::wave
