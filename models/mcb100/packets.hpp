// What a packet does to the parameters, and what it may not do.
#pragma once

#include <array>

#include "models/mcb100/link.hpp"
#include "models/mcb100/parameters.hpp"

namespace camsim::mcb100 {

inline constexpr std::array<int, last_category + 1> category_sizes{0, 14, 11, 7, 4, 7,
                                                                   5, 5,  11, 5, 9};

/// The part of the 32-byte output buffer that a category gives out. Only CAT5, 6 and 10 have one.
struct BufferPart {
  int start = 0;
  int size = 0;
};
constexpr BufferPart buffer_part(int category) {
  if (category == 5) return {0, 18};
  if (category == 6) return {18, 11};
  return category == 10 ? BufferPart{29, 3} : BufferPart{};
}

/// Returns the commands' names in the traffic log, where each category is a command.
std::vector<std::string> command_names();

/// Returns the packet as it was on the wire, with its count and its category.
Bytes as_sent(const Packet& packet);
/// Returns as much of the packet's data as its category has room for.
ByteView without_padding(const Packet& packet);
/// Returns whether the packet sets a SPEC code. `parameters` must have taken its bytes already.
bool sets_spec(const Packet& packet, const Parameters& parameters);

/// User mode without its shifts, which section 11-7 enters with no word of SW.
bool adjusts_pre_white_balance(const Parameters& parameters);

void apply_packet(const Packet& packet, Parameters& parameters);

}  // namespace camsim::mcb100
