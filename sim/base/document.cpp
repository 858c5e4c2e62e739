#include "sim/base/document.hpp"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <sstream>
#include <utility>

#include "sim/base/text.hpp"

namespace camsim {
namespace {

/// YAML lets a CR alone end a line, but the parser does not.
std::string without_lone_returns(std::string text) {
  for (auto at = text.find('\r'); at != std::string::npos; at = text.find('\r', at + 1)) {
    if (text[at + 1] != '\n') text[at] = '\n';
  }
  return text;
}

/// Names what an editor or a web page has left on this line, which the parser's message does not.
std::string_view syntax_hint(std::string_view text, int line) {
  std::string_view before;
  for (; line > 0; --line) {
    before = text.substr(0, text.find('\n') + 1);
    text.remove_prefix(before.size());
  }
  text = text.substr(0, text.find('\n'));
  // A key that is followed by one runs on into the next line, where the parser gives up.
  if (before.find(":\u00A0") != std::string_view::npos) {
    return "; replace the no-break space in the line above with a plain one";
  }
  if (text.find_first_not_of(' ') < text.find_first_not_of(" \t"))
    return "; indent with spaces, not tabs";
  if (text.starts_with("```")) return "; remove the Markdown fence";
  if (text.find('?', text.find_first_of("{[")) != text.npos && text.find('"') == text.npos)
    return "; within braces or brackets, text with a ? needs quotes";
  if (const auto bit = text.find('[', text.find('{'));
      bit != text.npos && std::isalnum(static_cast<unsigned char>(text[bit - 1])) != 0)
    return "; within braces, a name such as D[3] needs quotes";
  return "";
}

}  // namespace

/// Builds the tree from the parser's events, and stops as soon as a limit is passed.
class NodeBuilder : public YAML::EventHandler {
 public:
  NodeBuilder(const Path& file, std::string_view text) : text_(text) {
    root.file_ = std::make_shared<Path>(file);
  }

  Node root;

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (weight_ > 0) make(mark, Node::Kind::scalar).fail("a file can hold only one document");
  }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    OnScalar(mark, {}, anchor, {});
  }
  void OnScalar(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                const std::string& value) override {
    Node node = make(mark, Node::Kind::scalar);
    node.text_ = value;
    // The parser gives a lone ! the same tag as it gives to quotes.
    node.has_tag_ =
        std::cmp_less(mark.pos, text_.size()) && mark.pos >= 0 && text_[mark.pos] == '!';
    const std::size_t weight = 1 + value.size() / 64;
    charge(node, weight);
    finish({std::move(node), weight, 0}, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const Node here = make(mark, Node::Kind::scalar);
    const auto known = anchors_.find(anchor);
    if (known == anchors_.end()) here.fail("an alias cannot stand inside its own anchor");
    check_depth(here, known->second.depth);
    charge(here, known->second.weight);
    finish(known->second, YAML::NullAnchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value) override {
    open(make(mark, Node::Kind::list), anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value) override {
    open(make(mark, Node::Kind::map), anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Built {
    Node node;
    std::size_t weight;
    std::size_t depth;
  };
  struct Open {
    Built built;
    YAML::anchor_t anchor;
    std::optional<Node> key;
    std::set<std::string> keys;
  };

  Node make(const YAML::Mark& mark, Node::Kind kind) const {
    Node node;
    node.kind_ = kind;
    node.line_ = mark.line + 1;
    node.offset_ = mark.pos;
    node.file_ = root.file_;
    return node;
  }

  void charge(const Node& node, std::size_t weight) {
    weight_ += weight;
    if (weight_ > Node::most_nodes) {
      node.fail(fmt::format("more than {} values, with aliases written out", Node::most_nodes));
    }
  }

  void check_depth(const Node& node, std::size_t more) const {
    if (open_.size() + more > Node::deepest) {
      node.fail(fmt::format("nested more than {} deep", Node::deepest));
    }
  }

  void open(Node node, YAML::anchor_t anchor) {
    check_depth(node, 1);
    charge(node, 1);
    open_.push_back({{std::move(node), 1, 1}, anchor});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    finish(std::move(done.built), done.anchor);
  }

  void finish(Built built, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      charge(built.node, built.weight);
      anchors_.insert_or_assign(anchor, built);
    }
    if (open_.empty()) {
      root = std::move(built.node);
      return;
    }
    Open& parent = open_.back();
    parent.built.weight += built.weight;
    parent.built.depth = std::max(parent.built.depth, built.depth + 1);
    if (parent.built.node.kind_ == Node::Kind::map) {
      if (!parent.key) {
        if (!parent.keys.insert(lower_case(built.node.text())).second) {
          built.node.fail(fmt::format("the key {} is given twice", quote(built.node.text())));
        }
        parent.key = std::move(built.node);
        return;
      }
      built.node.key_ = parent.key->text_;
      built.node.key_offset_ = parent.key->offset_;
      built.node.line_ = std::exchange(parent.key, std::nullopt)->line_;
    }
    parent.built.node.children_.push_back(std::move(built.node));
  }

  std::string_view text_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Built> anchors_;
  std::size_t weight_ = 0;
};

std::string Node::read_text(const Path& path) {
  return InputFile(path, InputFile::Content::text).read_all(largest_file);
}

Node Node::parse(const std::string& text, const Path& name) {
  std::istringstream stream(without_lone_returns(text));
  NodeBuilder builder(name, stream.view());
  try {
    for (YAML::Parser parser(stream); parser.HandleNextDocument(builder);) {
    }
  } catch (const YAML::Exception& error) {
    camsim::fail("{}:{}: {}{}", name.string(), error.mark.line + 1, error.msg,
                 syntax_hint(stream.view(), error.mark.line));
  }
  return std::move(builder.root);
}

std::string Node::where() const { return fmt::format("{}:{}", file_->string(), line_); }

void Node::fail(std::string_view cause) const { camsim::fail("{}: {}", where(), cause); }

const std::string& Node::text() const {
  if (kind_ != Kind::scalar) fail("expected a single value");
  return text_;
}

const std::vector<Node>& Node::children(Kind kind, std::string_view expected) const {
  if (kind_ != kind && (kind_ != Kind::scalar || !text_.empty())) fail(expected);
  return children_;
}

const std::vector<Node>& Node::items() const { return children(Kind::list, "expected a list"); }

const std::vector<Node>& Node::entries() const {
  return children(Kind::map, "expected keys and values, as in 'key: value'");
}

std::string Node::joined() const {
  if (kind_ != Kind::list) return text();
  std::string all;
  for (const Node& item : children_) all += (all.empty() ? "" : " ") + item.text();
  return all;
}

Path Node::path() const {
  if (text().empty()) fail("expected a file name");
  return file_->parent_path() / text_;
}

const Node* Node::find(std::string_view key) const {
  for (const Node& entry : entries()) {
    if (same_name(entry.key_, key)) return &entry;
  }
  return nullptr;
}

const Node& Node::at(std::string_view key) const {
  const Node* node = find(key);
  if (node == nullptr) fail(fmt::format("the key '{}' is missing", key));
  return *node;
}

void Node::allow_only(const std::vector<std::string>& keys) const {
  for (const Node& entry : entries()) {
    within(entry.where(), [&] { choose("key", entry.key_, keys); });
  }
}

bool Node::mentions(std::string_view text) const {
  return text_.find(text) != std::string::npos ||
         std::ranges::any_of(children_, [&](const Node& child) { return child.mentions(text); });
}

Node Node::replaced(std::string_view from, std::string_view to) const {
  Node copy = *this;
  // A value may name another variable many times, and so multiply the text at each turn.
  std::size_t size = 0;
  for (std::vector<Node*> open{&copy}; !open.empty();) {
    Node& node = *open.back();
    open.pop_back();
    for (Node& child : node.children_) open.push_back(&child);
    std::string text;
    std::string_view rest = node.text_;
    for (auto at = rest.find(from); at != rest.npos; at = rest.find(from)) {
      text.append(rest.substr(0, at)).append(to);
      rest.remove_prefix(at + from.size());
      node.replaced_ = true;
      if (size + text.size() > largest_file)
        node.fail(fmt::format("more than {} characters, with {} written out", largest_file, from));
    }
    node.text_ = std::move(text.append(rest));
    size += node.text_.size();
  }
  return copy;
}

}  // namespace camsim
