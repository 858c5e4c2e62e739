// A YAML file as a tree whose every node knows its file and line. Scalars stay text, so that 08
// and 1E5 are never taken for octal or floating point.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sim/base/error.hpp"
#include "sim/base/files.hpp"

namespace camsim {

class Node {
 public:
  enum class Kind { scalar, list, map };

  static constexpr std::size_t largest_file = 16 << 20;
  static constexpr std::size_t deepest = 32;            ///< Levels of nesting.
  static constexpr std::size_t most_nodes = 2'000'000;  ///< With aliases written out.

  /// The text of a YAML file, as UTF-8. Fails if it is longer than `largest_file`.
  static std::string read_text(const Path& path);
  /// The root of the document in `text`. `name` is the file's, for errors and relative paths.
  static Node parse(const std::string& text, const Path& name);
  static Node load(const Path& path) { return parse(read_text(path), path); }

  Kind kind() const { return kind_; }
  /// "FILE:LINE"
  std::string where() const;
  /// Throws an InputError that names this node's file and line.
  [[noreturn]] void fail(std::string_view cause) const;
  /// How many bytes of the document's text come before this node, and before its key.
  std::size_t offset() const { return offset_; }
  std::size_t key_offset() const { return key_offset_; }

  /// The key under which a map holds this node.
  const std::string& key() const { return key_; }
  /// A scalar's text. Fails for a list or a map.
  const std::string& text() const;
  /// Whether a scalar began with "!", which is not part of its text.
  bool has_tag() const { return has_tag_; }
  /// A list's items. An empty scalar has none, and any other node fails.
  const std::vector<Node>& items() const;
  /// A map's values, which know their keys. An empty scalar has none, and any other node fails.
  const std::vector<Node>& entries() const;
  /// A list of scalars, or one scalar, as one text with blanks between the parts.
  std::string joined() const;
  /// A scalar as a file name, which counts from the document's folder.
  Path path() const;
  Path folder() const { return file_->parent_path(); }

  /// A map's value for `key`, in upper or lower case; null if there is none.
  const Node* find(std::string_view key) const;
  /// A map's value for `key`, in upper or lower case. Fails if there is none.
  const Node& at(std::string_view key) const;
  /// Fails if the map has a key that is not among `keys`.
  void allow_only(const std::vector<std::string>& keys) const;

  /// Applies `convert` to the text, and blames this node for what goes wrong.
  template <typename Parse>
  auto read(Parse convert) const {
    const std::string all = joined();
    return within(where(), [&] { return convert(all); });
  }

  /// A copy in which each `from` in a scalar has become `to`.
  Node replaced(std::string_view from, std::string_view to) const;
  /// Whether `replaced` has changed this scalar.
  bool was_replaced() const { return replaced_; }
  /// Whether this scalar, or any scalar below this node, contains `text`.
  bool mentions(std::string_view text) const;

 private:
  friend class NodeBuilder;

  const std::vector<Node>& children(Kind kind, std::string_view expected) const;

  Kind kind_ = Kind::scalar;
  int line_ = 1;
  int offset_ = 0;
  int key_offset_ = 0;
  bool replaced_ = false;
  bool has_tag_ = false;
  std::shared_ptr<const Path> file_;
  std::string key_;
  std::string text_;
  std::vector<Node> children_;
};

}  // namespace camsim
