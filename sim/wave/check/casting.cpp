#include "sim/wave/check/casting.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/judge/locator.hpp"
#include "sim/wave/judge/roles.hpp"

namespace camsim::wave {
namespace {

using Signals = std::vector<const Signal*>;

/// From the least significant bit.
Signals bits_of(const Reader& reader, std::string_view name) {
  const Bits found = find_bits(reader, name);
  std::vector<std::pair<std::string_view, const Signal*>> bits(found.begin(), found.end());
  std::ranges::sort(bits, {},
                    [](const auto& bit) { return std::pair(bit.first.size(), bit.first); });
  Signals signals;
  for (const auto& [index, signal] : bits) {
    if (signal->kind == Signal::Kind::logic) signals.push_back(signal);
  }
  return signals;
}

class Caster {
 public:
  Caster(const Reader& reader, std::vector<std::string> roles, const Request& request)
      : reader_(reader),
        roles_(std::move(roles)),
        ignored_(request.ignore),
        all_(logic_signals(reader)),
        vectors_(roles_.size()),
        actors_(follow_map(request.map)),
        selection_(request, {&reader}, mapped_roles()),
        selected_(all_) {
    std::erase_if(selected_, [&](const Signal* signal) { return !selection_.has(signal->path); });
  }

  Source source_of(std::size_t role) const {
    const std::string& name = roles_[role];
    Signals signals = vectors_[role].first;
    bool inverted = vectors_[role].second;
    if (const auto& [signal, wire] = actors_[role]; signal != nullptr) {
      signals = {signal};
      inverted = wire != signal->wire;
    } else if (signals.empty()) {
      const Signal* namesake = reader_.find(name, selected_);
      if (namesake == nullptr && is_among_all(name)) return {name, Source::Presence::left_out};
      signals = namesake != nullptr ? Signals{namesake} : bits_of(reader_, name);
    }
    if (signals.empty())
      return {name, selection_.has(name) && !is_ignored(name) ? Source::Presence::absent
                                                              : Source::Presence::left_out};

    Source source{name, Source::Presence::present};
    for (const Signal* signal : signals) {
      if (!selection_.has(signal->path, name)) return {name, Source::Presence::left_out};
      source.wires.push_back(inverted ? reader_.inverse_of(signal->wire) : signal->wire);
    }
    source.remedy_if_inverted = remedy(name, *signals.front(), inverted);
    return source;
  }

  /// Places are only a comfort, so a file with two signals of that name goes without.
  int wire_for_places(std::size_t role) const {
    try {
      if (actors_[role].signal != nullptr) return actors_[role].wire;
      const Signal* signal = reader_.find(roles_[role], all_);
      return signal != nullptr ? signal->wire : -1;
    } catch (const InputError&) {
      return -1;
    }
  }

 private:
  std::vector<Actor> follow_map(std::vector<Mapping> map) {
    std::erase_if(map, [&](const Mapping& one) {
      return take_vector(one.first, one.second, one.inverted) ||
             take_vector(one.second, one.first, one.inverted);
    });
    return mapped_actors(reader_, roles_, map);
  }

  /// A role is a name for --pins only where --map has given it a signal.
  std::vector<std::string> mapped_roles() const {
    std::vector<std::string> mapped;
    for (std::size_t n = 0; n < roles_.size(); ++n) {
      if (actors_[n].signal != nullptr || !vectors_[n].first.empty()) mapped.push_back(roles_[n]);
    }
    return mapped;
  }

  /// Takes a mapping of one role to a whole vector of the file.
  bool take_vector(const std::string& role, const std::string& theirs, bool inverted) {
    const auto named =
        std::ranges::find_if(roles_, [&](const auto& one) { return same_name(one, role); });
    if (named == roles_.end() || is_among_all(theirs)) return false;
    Signals bits = bits_of(reader_, theirs);
    if (bits.size() < 2) return false;
    vectors_[named - roles_.begin()] = {std::move(bits), inverted};
    return true;
  }

  /// --ignore may name a pin that the rules have and the file lacks.
  bool is_ignored(std::string_view name) const {
    return std::ranges::any_of(ignored_, [&](const std::string& text) {
      return PinPattern::strictest(text, {&name, 1}, {}).has_value();
    });
  }

  bool is_among_all(const std::string& name) const {
    std::vector<std::string_view> paths;
    paths.reserve(all_.size());
    for (const Signal* signal : all_) paths.emplace_back(signal->path);
    return !best_fits(paths, name).empty();
  }

  std::string remedy(const std::string& role, const Signal& signal, bool inverted) const {
    if (inverted) return "try it without the ! in --map";
    const std::string& name = short_names_[&signal - reader_.signals().data()];
    // A quote in the name would end the shell's.
    if ((role + name).find('\'') != std::string::npos) return "try it with a ! in --map";
    return printable(fmt::format("try --map '{}=!{}'", role, name));
  }

  const Reader& reader_;
  std::vector<std::string> roles_;
  std::vector<std::string> ignored_;
  std::vector<std::string> short_names_ = short_names(reader_);
  Signals all_;
  /// For each role, the bits that the map gives it, and whether they are inverted.
  std::vector<std::pair<Signals, bool>> vectors_;
  std::vector<Actor> actors_;
  Selection selection_;
  Signals selected_;
};

[[noreturn]] void fail_for_want_of(const Expression& pin, const Reader& reader) {
  try {
    fail("{} has values, not levels", quote(reader.at(pin.pin).path));
  } catch (const InputError& error) {
    const bool is_absent = reader.find(pin.pin) == nullptr;
    fail("{}: {}{}", pin.where, error.what(),
         is_absent
             ? fmt::format(" (a map such as {}=NAME gives it another name)", printable(pin.pin))
             : "");
  }
}

}  // namespace

std::vector<std::string> Casting::roles_of(const RuleSet& rules) {
  std::vector<std::string> roles;
  for (const Expression* pin : rules.pins()) roles.push_back(pin->pin);
  for (const char* name : Locator::pin_names) {
    if (!has_name(roles, name)) roles.emplace_back(name);
  }
  return roles;
}

const Source& Casting::source_of(const std::string& pin) const {
  return *std::ranges::find(sources, pin, &Source::name);
}

Casting Casting::of(const RuleSet& rules, const Reader& reader, const Request& request) {
  const std::vector<const Expression*> pins = rules.pins();
  const std::vector<std::string> roles = roles_of(rules);
  const Caster caster(reader, roles, request);

  Casting casting;
  for (std::size_t n = 0; n < pins.size(); ++n) {
    const Source& source = casting.sources.emplace_back(caster.source_of(n));
    if (source.presence == Source::Presence::absent && !rules.traits_of(source.name).is_optional)
      fail_for_want_of(*pins[n], reader);
  }
  casting.line_sync = caster.wire_for_places(choose("pin", "HD", roles));
  casting.field_sync = caster.wire_for_places(choose("pin", "VD", roles));
  return casting;
}

}  // namespace camsim::wave
