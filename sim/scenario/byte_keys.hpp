// Keys that the steps for all ports have.
#pragma once

#include <optional>

#include "sim/base/numbers.hpp"
#include "sim/scenario/step.hpp"

namespace camsim::scenario {

/// None if the key is missing.
Bytes bytes_at(const Node& node, std::string_view key);
std::optional<int> integer_at(const Node& node, std::string_view key, int minimum, int maximum);
bool flag_at(const Node& node, std::string_view key);
/// The key `expect`, which may be "none".
std::optional<BytePattern> expected_bytes(const Node& node);

void require_bytes(std::string_view what, const BytePattern& expected, ByteView seen);

}  // namespace camsim::scenario
