#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace camsim {

using Byte = std::uint8_t;
using Bytes = std::vector<Byte>;
using ByteView = std::span<const Byte>;

/// Returns the bytes in upper-case hexadecimal with spaces between them, such as "05 01 0F".
std::string to_hex(ByteView bytes);

}  // namespace camsim
