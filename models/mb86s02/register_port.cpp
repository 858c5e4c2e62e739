#include "models/mb86s02/register_port.hpp"

#include <fmt/core.h>

#include <utility>

#include "models/common/report.hpp"

namespace camsim::mb86s02 {
namespace {
constexpr Rule no_register{"mb86s02.no-register", "write to addresses 00h to 6Fh only"};
}

bool RegisterPort::select(int address, bool read) {
  expects_pointer_ = !read;
  return chip_.answers(address);
}

bool RegisterPort::write(Byte byte) {
  if (std::exchange(expects_pointer_, false)) {
    pointer_ = byte;
  } else if (const int address = pointer_++; address < register_count) {
    registers_.review_write(address, byte);
    chip_.store(address, byte);
  } else {
    report_misuse(no_register, fmt::format("{:02X}h went to address {:02X}h", byte, address));
  }
  return true;
}

Byte RegisterPort::read() {
  chip_.refresh();
  const int address = pointer_++;
  return address < register_count ? registers_.byte(address) : 0;
}

}  // namespace camsim::mb86s02
