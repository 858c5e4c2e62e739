#include "sim/boards/names.hpp"

#include <optional>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim {
namespace {

Property register_property(std::string name, std::string description, Bits bits, bool writable,
                           const Names::RegisterAccess& access) {
  Property property{std::move(name), Property::Kind::field, std::move(description),
                    [bits, get = access.get] { return static_cast<double>(get(bits)); }};
  property.address = access.address_name(bits.address);
  if (bits.width == 1) {
    property.address += fmt::format(" bit {}", bits.lsb);
  } else if (bits.width != 8) {
    property.address += fmt::format(" bits {}-{}", bits.lsb, bits.lsb + bits.width - 1);
  }
  if (!writable) return property;
  property.prepare = [bits, set = access.set](std::string_view text) -> Action {
    const int range = 1 << bits.width;
    const auto value =
        static_cast<int>(parse_integer(text, bits.width < 8 ? 0 : -range / 2, range - 1));
    return [=] { set(bits, value); };
  };
  return property;
}

}  // namespace

std::string to_string(const Value& value) {
  const double* number = std::get_if<double>(&value);
  return number != nullptr ? format_number(*number) : std::get<std::string>(value);
}

std::string_view to_string(Property::Kind kind) {
  constexpr std::string_view names[] = {"pin", "setting", "register", "probe"};
  return names[static_cast<int>(kind)];
}

Assignment Assignment::parse(std::string_view text, std::string where) {
  const auto equals = text.find('=');
  if (equals == std::string_view::npos) fail("{}: expected NAME=VALUE", where);
  return {std::string(trim(text.substr(0, equals))), std::string(trim(text.substr(equals + 1))),
          std::move(where)};
}

void Names::add(Property property) {
  if (const Property* other = find(property.name)) {
    throw std::logic_error(
        fmt::format("the board has two of {}: the {} {}, and the {} {}; names must differ in more "
                    "than their case",
                    property.name, to_string(other->kind), other->name, to_string(property.kind),
                    property.name));
  }
  index_.emplace(lower_case(property.name), properties_.size());
  properties_.push_back(std::move(property));
}

void Names::add_alias(const std::string& alias, std::string_view name) {
  Property property = at(name);
  property.description = "another name for " + std::exchange(property.name, alias);
  property.is_alias = true;
  add(std::move(property));
}

void Names::add_probe(std::string name, std::string description, std::function<double()> get) {
  add({std::move(name), Property::Kind::probe, std::move(description), std::move(get)});
}

void Names::add_number(std::string name, std::string description, Range range,
                       std::function<double()> get, std::function<void(double)> set) {
  add({std::move(name), Property::Kind::setting, std::move(description), std::move(get),
       [range, set = std::move(set)](std::string_view text) -> Action {
         const double value =
             range.whole ? static_cast<double>(parse_integer(text, static_cast<Tick>(range.minimum),
                                                             static_cast<Tick>(range.maximum)))
                         : parse_number(text, range.minimum, range.maximum);
         return [=] { set(value); };
       }});
  properties_.back().range = range;
}

void Names::add_switch(std::string name, std::string description, std::function<bool()> get,
                       std::function<void(bool)> set) {
  add({std::move(name), Property::Kind::setting, std::move(description),
       [get = std::move(get)] { return get() ? 1.0 : 0.0; },
       [set = std::move(set)](std::string_view text) -> Action {
         return [set, level = parse_truth(text)] { set(level); };
       }});
  properties_.back().range = {0, 1, true};
}

std::vector<std::string> Names::pins(bool inputs) const {
  std::vector<std::string> names;
  for (const Property& property : properties_) {
    if (property.kind == Property::Kind::pin && !property.is_alias &&
        (property.prepare != nullptr) == inputs)
      names.push_back(property.name);
  }
  return names;
}

void Names::add_choice(std::string name, const std::string& description,
                       const std::vector<std::string>& choices, std::function<std::size_t()> get,
                       std::function<void(std::size_t)> set) {
  add({std::move(name), Property::Kind::setting, description + ": " + join(choices, ", "),
       [choices, get = std::move(get)] { return choices.at(get()); },
       [choices, set = std::move(set)](std::string_view text) -> Action {
         return [set, index = choose("value", text, choices)] { set(index); };
       }});
  properties_.back().choices = choices;
}

void Names::add_registers(const RegisterFile& registers, const RegisterAccess& access) {
  for (const Field& field : registers.fields()) {
    const std::string whole = field.name.substr(0, field.name.find('.'));
    if (whole != field.name && find(whole) == nullptr) {
      add(register_property(whole, "the whole register", {field.bits.address}, true, access));
    }
    Property property =
        register_property(field.name, std::string(field.spec->description), field.bits,
                          field.spec->access != Access::read_only, access);
    property.field = &field;
    add(std::move(property));
  }
}

const Property* Names::find(std::string_view name) const {
  const auto found = index_.find(lower_case(trim(name)));
  return found == index_.end() ? nullptr : &properties_[found->second];
}

const Property& Names::at(std::string_view name, std::optional<Property::Kind> kind) const {
  const auto fits = [&](const Property& property) {
    return property.kind == kind.value_or(property.kind);
  };
  if (const Property* property = find(name); property != nullptr && fits(*property))
    return *property;
  std::vector<std::string> known;
  for (const Property& property : properties_) {
    if (fits(property)) known.push_back(property.name);
  }
  fail("{}", unknown_name(kind ? to_string(*kind) : "name", name, known));
}

Action Names::prepare(const Assignment& assignment) const {
  return within(assignment.where, [&] {
    const Property& property = at(assignment.name);
    if (!property.prepare) fail("{} can be read, but not set", property.name);
    const bool is_file = property.names_file && property.names_file(assignment.value);
    const std::string value =
        is_file ? (assignment.folder / assignment.value).string() : assignment.value;
    return within(property.name, [&] { return property.prepare(value); });
  });
}

}  // namespace camsim
