#include "sim/scenario/byte_keys.hpp"

#include "sim/base/text.hpp"

namespace camsim::scenario {

Bytes bytes_at(const Node& node, std::string_view key) {
  const Node* found = node.find(key);
  return found != nullptr ? found->read(parse_bytes) : Bytes();
}

std::optional<int> integer_at(const Node& node, std::string_view key, int minimum, int maximum) {
  const Node* found = node.find(key);
  if (found == nullptr) return std::nullopt;
  return found->read([=](std::string_view text) {
    return static_cast<int>(parse_integer(text, minimum, maximum));
  });
}

bool flag_at(const Node& node, std::string_view key) {
  return node.find(key) != nullptr && node.at(key).read(parse_truth);
}

std::optional<BytePattern> expected_bytes(const Node& node) {
  const Node* found = node.find("expect");
  if (found == nullptr) return std::nullopt;
  return found->read(BytePattern::or_none);
}

void require_bytes(std::string_view what, const BytePattern& expected, ByteView seen) {
  if (expected.matches(seen)) return;
  throw Failure::mismatch(what, expected.to_string(), seen.empty() ? "nothing" : to_hex(seen));
}

}  // namespace camsim::scenario
