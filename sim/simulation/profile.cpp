#include "sim/simulation/profile.hpp"

#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim {

Profile::Profile(const Path& path, std::string_view board) {
  if (path.empty()) return;
  document_ = Node::load(path);
  const Node* meant_for = document_->find("board");
  if (meant_for != nullptr && !same_name(meant_for->text(), board)) {
    meant_for->fail(fmt::format("this profile is for {}, not {}", quote(meant_for->text()), board));
  }
}

std::optional<int> Profile::correct(const Constant& constant) const {
  const Node* node = document_ ? document_->find(constant.name) : nullptr;
  if (node == nullptr) return std::nullopt;
  if (constant.origin != Origin::assumed) {
    node->fail(fmt::format("{} is {}; a profile corrects only assumed values", constant.name,
                           to_string(constant.origin)));
  }
  return node->read([&](std::string_view text) {
    return static_cast<int>(parse_integer(text, constant.minimum, constant.maximum));
  });
}

void Profile::check_all_used(const Constants& constants) const {
  if (!document_) return;
  std::vector<std::string> known{"board"};
  for (const Constant& constant : constants.all()) known.push_back(constant.name);
  document_->allow_only(known);
}

}  // namespace camsim
