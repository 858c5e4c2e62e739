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
  static constexpr std::size_t deepest = 32;
  static constexpr std::size_t most_nodes = 2'000'000;  ///< With aliases written out.

  static Node load(const Path& path);
  static Node parse(const std::string& text, const Path& name);

  Kind kind() const { return kind_; }
  /// "FILE:LINE"
  std::string where() const;
  [[noreturn]] void fail(std::string_view cause) const;

  /// The key under which a map holds this node.
  const std::string& key() const { return key_; }
  const std::string& text() const;
  /// A list's items or a map's values; none for an empty scalar.
  const std::vector<Node>& items() const;
  const std::vector<Node>& entries() const;
  /// A list of scalars, or one scalar, as one text with blanks between the parts.
  std::string joined() const;
  /// Relative to the file's folder.
  Path path() const;
  Path folder() const { return file_->parent_path(); }

  /// Keys match whatever their case.
  const Node* find(std::string_view key) const;
  const Node& at(std::string_view key) const;
  void allow_only(const std::vector<std::string>& keys) const;

  /// Applies `convert` to the text, and blames this node for what goes wrong.
  template <typename Parse>
  auto read(Parse convert) const {
    const std::string all = joined();
    return within(where(), [&] { return convert(all); });
  }

  /// A copy in which each `from` in a scalar has become `to`.
  Node replaced(std::string_view from, std::string_view to) const;
  bool was_replaced() const { return replaced_; }
  bool mentions(std::string_view text) const;

 private:
  friend class NodeBuilder;

  const std::vector<Node>& children(Kind kind, std::string_view expected) const;

  Kind kind_ = Kind::scalar;
  int line_ = 1;
  bool replaced_ = false;
  std::shared_ptr<const Path> file_;
  std::string key_;
  std::string text_;
  std::vector<Node> children_;
};

}  // namespace camsim
