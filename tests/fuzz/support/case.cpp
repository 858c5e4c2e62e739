#include "tests/fuzz/support/case.hpp"

#include <fcntl.h>

#include <algorithm>
#include <cstdlib>

#include "sim/base/text.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim::fuzz {

Byte Draws::odd_byte() {
  constexpr Byte ends[] = {0x00, 0x00, 0x01, 0x7F, 0x80, 0xFF, 0xFF};
  return below(2) == 0 ? ends[below(std::size(ends))] : static_cast<Byte>(below(256));
}

Case::Case(ByteView bytes, std::string_view board, bool kept)
    : all_(bytes), rest_(bytes), board_(board), kept_(kept) {
  for (const Byte each : bytes) hash_ = (hash_ ^ each) * 0x100000001B3;  // FNV-1a.
  hash_ ^= hash_ >> 32;
}

Byte Case::byte() { return ended() ? 0 : bytes(1)[0]; }

ByteView Case::bytes(std::size_t count) {
  const ByteView taken = rest_.first(std::min(count, rest_.size()));
  rest_ = rest_.subspan(taken.size());
  return taken;
}

void broken(std::string_view property, std::string_view seen) {
  fmt::print(stderr, "this does not hold: {}\n  seen: {}\n", property, printable(seen));
  std::abort();
}

void require_line(const std::string& message, const Path& file) {
  const std::string start = file.string() + ":";
  const std::size_t end = message.find_first_not_of("0123456789", start.size());
  require(message.starts_with(start) && end != std::string::npos && end > start.size() &&
              message[start.size()] != '0' && message.compare(end, 2, ": ") == 0,
          "an error names its file and line", message);
}

const Path& scratch_folder() {
  static const TemporaryFolder folder;
  return folder.path();
}

Path scratch_file(std::string_view name, std::string_view contents) {
  Path path = scratch_folder() / name;
  // Emptying it first would make some file systems wait for the disk.
  const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600));
  require(write_fully(file.get(), contents) && ftruncate(file.get(), std::ssize(contents)) == 0,
          "the scratch folder can be written");
  return path;
}

Byte read_write_bits(const RegisterFile& registers, int address) {
  unsigned bits = 0;
  for (const Field& field : registers.fields()) {
    if (field.spec->access == Access::read_write && address >= field.bits.address &&
        address <= field.bits.last_address()) {
      bits |= field.bits.mask() >> 8 * (address - field.bits.address);
    }
  }
  return static_cast<Byte>(bits);
}

}  // namespace camsim::fuzz
