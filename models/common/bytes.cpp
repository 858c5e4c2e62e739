#include "models/common/bytes.hpp"

#include <fmt/format.h>

namespace camsim {

std::string to_hex(ByteView bytes) {
  std::string text;
  for (const Byte byte : bytes) text += fmt::format("{}{:02X}", text.empty() ? "" : " ", byte);
  return text;
}

}  // namespace camsim
