// A board's one namespace: the command line, scenarios and ctl all reach it through these names.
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

using Action = std::function<void()>;
using Value = std::variant<double, std::string>;

/// A number comes out as a bare decimal.
std::string to_string(const Value& value);

struct Entry {
  enum class Kind { pin, setting, field, probe };
  struct Range {
    double minimum;
    double maximum;
    bool whole = false;
  };

  std::string name;
  Kind kind;
  std::string description;
  std::function<Value()> get;
  /// Checks a value, and returns what applies it. Empty if the name cannot be set.
  std::function<Action(std::string_view)> prepare = {};

  /// Whether this value is the name of a file.
  std::function<bool(std::string_view)> names_file = {};
  PinSpec pin = {};
  const Field* field = nullptr;  ///< Null for a whole register that is made of several fields.
  std::string address = {};
  bool is_alias = false;
  /// What a setting takes, for whoever offers a control for it. A switch is whole, from 0 to 1.
  std::optional<Range> range = {};
  std::vector<std::string> choices = {};
};

std::string_view to_string(Entry::Kind kind);

/// "NAME=VALUE", and where the user wrote it.
struct Assignment {
  std::string name;
  std::string value;
  std::string where;
  std::filesystem::path folder = {};  ///< Where a relative file name starts.

  static Assignment parse(std::string_view text, std::string where);
};

class Names {
 public:
  void add(Entry entry);
  void add_alias(const std::string& alias, std::string_view name);
  void add_probe(std::string name, std::string description, std::function<double()> get);

  using Range = Entry::Range;
  void add_number(std::string name, std::string description, Range range,
                  std::function<double()> get, std::function<void(double)> set);
  void add_switch(std::string name, std::string description, std::function<bool()> get,
                  std::function<void(bool)> set);
  void add_choice(std::string name, const std::string& description,
                  const std::vector<std::string>& choices, std::function<std::size_t()> get,
                  std::function<void(std::size_t)> set);

  struct RegisterAccess {
    std::function<std::string(int address)> address_name;
    std::function<int(Bits)> get;
    std::function<void(Bits, int)> set;
  };
  void add_registers(const RegisterFile& registers, const RegisterAccess& access);

  /// Null if there is none.
  const Entry* find(std::string_view name) const;
  /// Fails with the nearest name, of one kind if that is given.
  const Entry& at(std::string_view name, std::optional<Entry::Kind> kind = {}) const;
  Action prepare(const Assignment& assignment) const;

  /// Those that can be set, or the others; without aliases.
  std::vector<std::string> pins(bool inputs) const;
  const std::vector<Entry>& all() const { return entries_; }

 private:
  std::vector<Entry> entries_;
  std::map<std::string, std::size_t> index_;
};

}  // namespace camsim
