// The three packings. `part` names the data in errors, as "the hierarchy".
#pragma once

#include "sim/wave/fst/budget.hpp"
#include "sim/wave/fst/format.hpp"

namespace camsim::wave::fst {

/// Fails if no data of that packed size could unpack to `size`.
void check_ratio(std::uint64_t packed_size, std::uint64_t size, const char* part);

/// Fails unless the data fills `room` exactly. `Packing::zlib` takes gzip too.
void unpack_into(std::span<char> room, Packing packing, std::string_view packed, const char* part);

Buffer unpack(Packing packing, std::string_view packed, std::uint64_t size, Budget& budget,
              const char* part);

/// For a table that is in zlib, unless its two sizes are equal.
Buffer unpack_table(std::string_view packed, std::uint64_t size, Budget& budget, const char* part);

}  // namespace camsim::wave::fst
