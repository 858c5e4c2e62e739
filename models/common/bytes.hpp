#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace camsim {

using Byte = std::uint8_t;
using Bytes = std::vector<Byte>;
using ByteView = std::span<const Byte>;

/// "05 01 0F"
std::string to_hex(ByteView bytes);

}  // namespace camsim
