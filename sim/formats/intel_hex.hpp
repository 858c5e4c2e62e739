// Intel HEX, the text form in which device programmers save a memory.
#pragma once

#include <string>
#include <string_view>

#include "models/common/bytes.hpp"

namespace camsim {

/// Puts the records' data into `memory`, and leaves its other bytes. `name` is for errors.
void read_intel_hex(std::string_view text, const std::string& name, Bytes& memory);

/// The text of a HEX file that holds all of `memory`, which may have up to 64 KiB.
std::string to_intel_hex(ByteView memory);

}  // namespace camsim
