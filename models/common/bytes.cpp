#include "models/common/bytes.hpp"

#include <fmt/format.h>

namespace camsim {

std::string to_hex(ByteView bytes) { return fmt::format("{:02X}", fmt::join(bytes, " ")); }

}  // namespace camsim
