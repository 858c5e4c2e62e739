#include "sim/boards/names.hpp"

#include <optional>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim {
namespace {

Entry register_entry(std::string name, std::string description, Bits bits, bool writable,
                     const Names::RegisterAccess& access) {
  Entry entry{std::move(name), Entry::Kind::field, std::move(description),
              [bits, get = access.get] { return static_cast<double>(get(bits)); }};
  entry.address = access.address_name(bits.address);
  if (bits.width == 1) {
    entry.address += fmt::format(" bit {}", bits.lsb);
  } else if (bits.width != 8) {
    entry.address += fmt::format(" bits {}-{}", bits.lsb, bits.lsb + bits.width - 1);
  }
  if (!writable) return entry;
  entry.prepare = [bits, set = access.set](std::string_view text) -> Action {
    const int range = 1 << bits.width;
    const auto value =
        static_cast<int>(parse_integer(text, bits.width < 8 ? 0 : -range / 2, range - 1));
    return [=] { set(bits, value); };
  };
  return entry;
}

}  // namespace

std::string to_string(const Value& value) {
  const double* number = std::get_if<double>(&value);
  return number != nullptr ? format_number(*number) : std::get<std::string>(value);
}

std::string_view to_string(Entry::Kind kind) {
  constexpr std::string_view names[] = {"pin", "setting", "register", "probe"};
  return names[static_cast<int>(kind)];
}

Assignment Assignment::parse(std::string_view text, std::string where) {
  const auto equals = text.find('=');
  if (equals == std::string_view::npos) fail("{}: expected NAME=VALUE", where);
  return {std::string(trim(text.substr(0, equals))), std::string(trim(text.substr(equals + 1))),
          std::move(where)};
}

void Names::add(Entry entry) {
  if (!index_.emplace(lower_case(entry.name), entries_.size()).second) {
    throw std::logic_error("the board has two of " + entry.name);
  }
  entries_.push_back(std::move(entry));
}

void Names::add_alias(const std::string& alias, std::string_view name) {
  Entry entry = at(name);
  entry.description = "another name for " + std::exchange(entry.name, alias);
  entry.is_alias = true;
  add(std::move(entry));
}

void Names::add_probe(std::string name, std::string description, std::function<double()> get) {
  add({std::move(name), Entry::Kind::probe, std::move(description), std::move(get)});
}

void Names::add_number(std::string name, std::string description, Range range,
                       std::function<double()> get, std::function<void(double)> set) {
  add({std::move(name), Entry::Kind::setting, std::move(description), std::move(get),
       [range, set = std::move(set)](std::string_view text) -> Action {
         const double value =
             range.whole ? static_cast<double>(parse_integer(text, static_cast<Tick>(range.minimum),
                                                             static_cast<Tick>(range.maximum)))
                         : parse_number(text, range.minimum, range.maximum);
         return [=] { set(value); };
       }});
  entries_.back().range = range;
}

void Names::add_switch(std::string name, std::string description, std::function<bool()> get,
                       std::function<void(bool)> set) {
  add({std::move(name), Entry::Kind::setting, std::move(description),
       [get = std::move(get)] { return get() ? 1.0 : 0.0; },
       [set = std::move(set)](std::string_view text) -> Action {
         return [set, level = parse_truth(text)] { set(level); };
       }});
  entries_.back().range = {0, 1, true};
}

std::vector<std::string> Names::pins(bool inputs) const {
  std::vector<std::string> names;
  for (const Entry& entry : entries_) {
    if (entry.kind == Entry::Kind::pin && !entry.is_alias && (entry.prepare != nullptr) == inputs)
      names.push_back(entry.name);
  }
  return names;
}

void Names::add_choice(std::string name, const std::string& description,
                       const std::vector<std::string>& choices, std::function<std::size_t()> get,
                       std::function<void(std::size_t)> set) {
  add({std::move(name), Entry::Kind::setting, description + ": " + join(choices, ", "),
       [choices, get = std::move(get)] { return choices.at(get()); },
       [choices, set = std::move(set)](std::string_view text) -> Action {
         return [set, index = choose("value", text, choices)] { set(index); };
       }});
  entries_.back().choices = choices;
}

void Names::add_registers(const RegisterFile& registers, const RegisterAccess& access) {
  for (const Field& field : registers.fields()) {
    const std::string whole = field.name.substr(0, field.name.find('.'));
    if (whole != field.name && find(whole) == nullptr) {
      add(register_entry(whole, "the whole register", {field.bits.address}, true, access));
    }
    Entry entry = register_entry(field.name, std::string(field.spec->description), field.bits,
                                 field.spec->access != Access::read_only, access);
    entry.field = &field;
    add(std::move(entry));
  }
}

const Entry* Names::find(std::string_view name) const {
  const auto found = index_.find(lower_case(trim(name)));
  return found == index_.end() ? nullptr : &entries_[found->second];
}

const Entry& Names::at(std::string_view name, std::optional<Entry::Kind> kind) const {
  const auto fits = [&](const Entry& entry) { return entry.kind == kind.value_or(entry.kind); };
  if (const Entry* entry = find(name); entry != nullptr && fits(*entry)) return *entry;
  std::vector<std::string> known;
  for (const Entry& entry : entries_) {
    if (fits(entry)) known.push_back(entry.name);
  }
  fail("{}", unknown_name(kind ? to_string(*kind) : "name", name, known));
}

Action Names::prepare(const Assignment& assignment) const {
  return within(assignment.where, [&] {
    const Entry& entry = at(assignment.name);
    if (!entry.prepare) fail("{} can be read, but not set", entry.name);
    const bool is_file = entry.names_file && entry.names_file(assignment.value);
    const std::string value =
        is_file ? (assignment.folder / assignment.value).string() : assignment.value;
    return within(entry.name, [&] { return entry.prepare(value); });
  });
}

}  // namespace camsim
