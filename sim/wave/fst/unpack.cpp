#include "sim/wave/fst/unpack.hpp"

#include <lz4.h>
#include <zlib.h>

#include <algorithm>
#include <climits>

#include "sim/wave/fst/cursor.hpp"

namespace camsim::wave::fst {
namespace {

bool unpack_zlib(std::span<char> room, std::string_view packed) {
  constexpr int zlib_or_gzip = 32;
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + zlib_or_gzip) != Z_OK) throw std::bad_alloc();
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
  stream.avail_in = static_cast<uInt>(packed.size());
  stream.next_out = reinterpret_cast<Bytef*>(room.data());
  stream.avail_out = static_cast<uInt>(room.size());
  const int status = inflate(&stream, Z_FINISH);
  inflateEnd(&stream);
  return status == Z_STREAM_END && stream.avail_out == 0;
}

bool unpack_lz4(std::span<char> room, std::string_view packed) {
  if (std::max(room.size(), packed.size()) > INT_MAX) return false;
  const auto size = static_cast<int>(room.size());
  return LZ4_decompress_safe(packed.data(), room.data(), static_cast<int>(packed.size()), size) ==
         size;
}

// The top three bits of an instruction are 0 for a run of literal bytes, or else the length of a
// match. In the first instruction, always a run, they tell level 1 from level 2.
bool unpack_fastlz(std::span<char> room, Cursor packed) {
  constexpr std::uint64_t long_match = 7, far_distance = 0x1FFF;
  const unsigned first = packed.byte();
  if (first >> 5 > 1) return false;
  const bool is_level2 = first >> 5 == 1;
  std::size_t filled = 0;
  for (unsigned instruction = first & 0x1F;; instruction = packed.byte()) {
    std::uint64_t length = instruction >> 5;
    if (length == 0) {
      const std::string_view run = packed.bytes(instruction + 1);
      if (run.size() > room.size() - filled) return false;
      filled += run.copy(&room[filled], run.size());
    } else {
      for (bool goes_on = length == long_match; goes_on;) {
        const unsigned more = packed.byte();
        length += more;
        goes_on = is_level2 && more == 0xFF;
      }
      length += 2;
      std::size_t distance = (instruction & 0x1F) << 8 | packed.byte();
      if (is_level2 && distance == far_distance) {
        distance += packed.byte() << 8;
        distance += packed.byte();
      }
      if (distance >= filled || length > room.size() - filled) return false;
      // Byte by byte, because a match may overlap what it writes.
      for (; length > 0; --length, ++filled) room[filled] = room[filled - distance - 1];
    }
    if (packed.at_end()) return filled == room.size();
  }
}

}  // namespace

void check_ratio(std::uint64_t packed_size, std::uint64_t size, const char* part) {
  constexpr std::uint64_t best_ratio = 1032;  // Deflate's. The others reach 255.
  if (size / best_ratio > packed_size) fail_damaged(part, "states an impossible size");
}

void unpack_into(std::span<char> room, Packing packing, std::string_view packed, const char* part) {
  const bool is_whole = packing == Packing::lz4      ? unpack_lz4(room, packed)
                        : packing == Packing::fastlz ? unpack_fastlz(room, {packed, part})
                                                     : unpack_zlib(room, packed);
  if (!is_whole) fail_damaged(part, "does not unpack");
}

Buffer unpack(Packing packing, std::string_view packed, std::uint64_t size, Budget& budget,
              const char* part) {
  check_ratio(packed.size(), size, part);
  budget.spend(size);
  Buffer plain = budget.allocate(size);
  unpack_into(plain.room(), packing, packed, part);
  return plain;
}

Buffer unpack_table(std::string_view packed, std::uint64_t size, Budget& budget, const char* part) {
  if (size != packed.size()) return unpack(Packing::zlib, packed, size, budget, part);
  Buffer plain = budget.allocate(size);
  std::ranges::copy(packed, plain.room().begin());
  return plain;
}

}  // namespace camsim::wave::fst
