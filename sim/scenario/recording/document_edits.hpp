// Changes single values in the text of a YAML file, and leaves its comments and layout alone.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/base/document.hpp"

namespace camsim::scenario {

/// Every node that it is given must have been parsed from its text. An edit's `note` says what
/// changed, for `Result::notes`, and may be empty.
class DocumentEdits {
 public:
  struct Note {
    int line;  ///< In the new text.
    std::string text;
  };
  struct Result {
    std::string text;
    std::vector<Note> notes;
  };

  explicit DocumentEdits(std::string text) : text_(std::move(text)) {}

  /// Replaces the scalar `entry` with `yaml`.
  void set_value(const Node& entry, std::string yaml, std::string note);
  /// Gives `entry`, a value of a map, another key.
  void set_key(const Node& entry, std::string key);
  /// Adds `yaml`, as in "key: value", to `map` ahead of its entry `before`.
  void insert_entry(const Node& map, const Node& before, const std::string& yaml, std::string note);
  /// Adds the item `yaml` to a list, ahead of the item that has `before` as its first entry.
  void insert_item(const Node& before, const std::string& yaml, std::string note);

  /// Fails if an edit met a form of YAML that it cannot change, such as an anchor. The edits
  /// themselves never throw, so that they can be made from inside the kernel.
  Result apply() const;

 private:
  struct Edit {
    std::size_t from;
    std::size_t to;
    std::string text;
    std::string note;
  };

  void replace_scalar(const Node& node, std::string_view old, Edit edit);
  std::string line_before(std::size_t offset) const;
  std::string newline() const;

  std::string text_;
  std::vector<Edit> edits_;
  std::optional<Node> unchangeable_;
};

}  // namespace camsim::scenario
