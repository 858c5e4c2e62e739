// The numbers of GTKWave's FST format, for our reader and our writer.
//
// A file is a row of sections: a header, blocks of value changes, the geometry and the hierarchy.
// Each starts with its type and a length that counts itself. Fixed numbers are big-endian, and a
// varint has seven bits to a byte, the lowest first.
#pragma once

#include <cstdint>
#include <numbers>
#include <string_view>

namespace camsim::wave::fst {

enum class SectionType : std::uint8_t {
  header = 0,
  block = 1,
  blackout = 2,
  geometry = 3,
  hierarchy_gzip = 4,
  block_with_aliases = 5,
  hierarchy_lz4 = 6,
  hierarchy_lz4_twice = 7,
  block_with_aliases2 = 8,
  wrapper = 254,  ///< A whole file in gzip.
  open = 255      ///< Its writer has not finished it.
};

/// The first byte of an entry in the hierarchy. Up to `last_variable`, it is a variable's type.
enum class Tag : std::uint8_t {
  event = 0,
  integer = 1,
  real = 3,
  real_parameter = 4,
  wire = 16,
  port = 18,
  realtime = 20,
  string = 21,
  shortreal = 29,
  last_variable = 29,
  attribute = 252,
  attribute_end = 253,
  scope = 254,
  scope_end = 255
};

/// How a block's chains are packed. Any other mark means zlib too.
enum class Packing : char { zlib = 'Z', fastlz = 'F', lz4 = '4' };

inline constexpr std::size_t section_start_size = 9;
/// After the section's type and length.
inline constexpr std::size_t header_size = 321;
inline constexpr std::size_t version_size = 128;
/// The header has it in the byte order of the file's reals.
inline constexpr double byte_order_mark = std::numbers::e;

inline constexpr std::uint8_t module_scope = 0;
inline constexpr std::uint8_t implicit_direction = 0;

/// What the geometry has in place of a length.
inline constexpr std::uint32_t geometry_of_real = 0;
inline constexpr std::uint32_t geometry_of_text = 0xFFFF'FFFF;

/// A change of one bit to anything but 0 or 1 has its index in here.
inline constexpr std::string_view other_digits = "xzhuwl-?";

}  // namespace camsim::wave::fst
