// Reads and checks the kinds of key that the serial, I2C and microcomputer steps share.
#pragma once

#include <optional>

#include "sim/base/numbers.hpp"
#include "sim/scenario/step.hpp"

namespace camsim::scenario {

/// The bytes under `key`; none if the key is missing.
Bytes bytes_at(const Node& node, std::string_view key);
/// The number under `key`, if there is that key. Fails if it is out of range.
std::optional<int> integer_at(const Node& node, std::string_view key, int minimum, int maximum);
/// The truth value under `key`; false if the key is missing.
bool flag_at(const Node& node, std::string_view key);
/// The pattern under `expect`, if there is that key. "none" is the pattern of no bytes.
std::optional<BytePattern> expected_bytes(const Node& node);

/// Throws a Failure that starts with `what`, unless `seen` matches.
void require_bytes(std::string_view what, const BytePattern& expected, ByteView seen);

}  // namespace camsim::scenario
