// A board's one namespace: the command line, scenarios, ctl and the lab all reach it by these
// names.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "models/common/pins.hpp"
#include "models/common/registers.hpp"

namespace camsim {

/// A change to a board whose value has been checked, and which therefore cannot fail.
using Action = std::function<void()>;
using Value = std::variant<double, std::string>;

/// Returns a text as it is, and a number as a plain decimal.
std::string to_string(const Value& value);

/// A pin, a setting, a register's field or a probe, as users know it.
struct Property {
  enum class Kind { pin, setting, field, probe };
  struct Range {
    double minimum;
    double maximum;
    bool whole = false;  ///< Only whole numbers are allowed.
  };

  std::string name;
  Kind kind;
  std::string description;
  std::function<Value()> get;
  /// Checks the user's text, and returns what applies it. It calls `fail` for a bad value, and
  /// changes nothing by itself. Empty if the name cannot be set.
  std::function<Action(std::string_view)> prepare = {};

  /// Returns whether a value is the name of a file. Such a name is taken relative to the scenario
  /// that gives it, and the lab's page may give such a setting only its `choices`.
  std::function<bool(std::string_view)> names_file = {};
  PinSpec pin = {};              ///< For a pin. Its `name` and `description` are not kept.
  const Field* field = nullptr;  ///< Null for a whole register that is made of several fields.
  std::string address = {};      ///< Of a register, in the datasheet's words.
  bool is_alias = false;
  /// What a setting takes, for whoever offers a control for it. A switch is whole, from 0 to 1.
  std::optional<Range> range = {};
  std::vector<std::string> choices = {};
};

/// Returns the word that users see: "pin", "setting", "register" or "probe".
std::string_view to_string(Property::Kind kind);

/// "NAME=VALUE", and where the user wrote it.
struct Assignment {
  std::string name;
  std::string value;
  std::string where;                  ///< Put in front of any error, such as "a.yaml:3".
  std::filesystem::path folder = {};  ///< Where a relative file name starts.

  /// Splits `text` at its first equals sign. Fails if it has none.
  static Assignment parse(std::string_view text, std::string where);
};

/// Names are looked up whatever their case, so each `add` function throws `std::logic_error` for
/// one that differs from an earlier one only in that. Add names only while the board is being made.
class Names {
 public:
  using Range = Property::Range;

  /// Adds a name of any kind. The functions below are shorter for the usual ones.
  void add(Property property);
  /// Adds `alias` as a second name for `name`, which must exist.
  void add_alias(const std::string& alias, std::string_view name);
  /// Adds a number that users can read, but not set.
  void add_probe(std::string name, std::string description, std::function<double()> get);
  /// Adds a setting that takes a number. `set` is only ever called with one within `range`.
  void add_number(std::string name, std::string description, Range range,
                  std::function<double()> get, std::function<void(double)> set);
  /// Adds a setting that is on or off.
  void add_switch(std::string name, std::string description, std::function<bool()> get,
                  std::function<void(bool)> set);
  /// Adds a setting that takes one of some words. `get` and `set` deal in indices of `choices`.
  void add_choice(std::string name, const std::string& description,
                  const std::vector<std::string>& choices, std::function<std::size_t()> get,
                  std::function<void(std::size_t)> set);

  /// How users reach a chip's registers without any bus.
  struct RegisterAccess {
    /// Returns an address as the datasheet writes it, such as "2Ch".
    std::function<std::string(int address)> address_name;
    std::function<int(Bits)> get;
    /// Stores a value, which then acts as if the host had written it.
    std::function<void(Bits, int)> set;
  };
  /// Adds each field of `registers`, which must outlive the names. Fields that are called "REG.A"
  /// and "REG.B" also give "REG", for their whole byte.
  void add_registers(const RegisterFile& registers, const RegisterAccess& access);

  /// Returns what `name` stands for, or null.
  const Property* find(std::string_view name) const;
  /// Returns what `name` stands for, which must be of `kind` if that is given. Otherwise it fails,
  /// and offers the nearest name.
  const Property& at(std::string_view name, std::optional<Property::Kind> kind = {}) const;
  /// Checks an assignment, and returns what applies it. Fails, with the assignment's `where`, for
  /// an unknown name, a name that cannot be set or a bad value.
  Action prepare(const Assignment& assignment) const;

  /// Returns the names of the pins that users can set, or else of the other pins; without aliases.
  std::vector<std::string> pins(bool inputs) const;
  /// Returns all that has been added, in that order.
  const std::vector<Property>& all() const { return properties_; }

 private:
  std::vector<Property> properties_;
  std::map<std::string, std::size_t> index_;
};

}  // namespace camsim
