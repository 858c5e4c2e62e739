// Rule files: the user's, and ours, which are built into the program.
#pragma once

#include "sim/base/document.hpp"
#include "sim/wave/rules/timing_rule.hpp"

namespace camsim::wave {

struct BuiltInRules {
  std::string name;  ///< "eia"
  std::string_view text;

  /// The file's `description`.
  std::string summary() const;
};

/// In the order of their names.
std::vector<BuiltInRules> built_in_rules();
/// Throws InputError if there is none of that name. "ntsc" means "eia", and "pal" "ccir".
BuiltInRules built_in_rules(std::string_view name);

/// The name of the built-in rules for a television standard, which `name` must be.
std::string parse_standard(std::string_view name);

/// Reads files into one set of rules. Every mistake is an InputError that names its file and line.
class RuleLoader {
 public:
  static constexpr std::size_t most_files = 100;
  static constexpr std::size_t most_cases = 2000;
  static constexpr std::size_t most_definitions = 2000;

  /// Text that comes over the network must not reach this machine's files.
  enum class Reach { files, built_in_only };

  explicit RuleLoader(Reach reach = Reach::files);
  ~RuleLoader();

  /// Adds built-in rules by their name, or a file by its path from `folder`.
  void add(const std::string& name, const Path& folder = {});
  /// Adds a file that is already read; or a list of rules, as under its key `rules`.
  void add(const Node& document);

  /// Throws InputError if there is no rule.
  std::shared_ptr<const RuleSet> finish();

 private:
  class State;
  std::unique_ptr<State> state_;
};

/// The rules of all the files and built-in names.
std::shared_ptr<const RuleSet> load_rules(const std::vector<std::string>& names);

}  // namespace camsim::wave
