// What the traffic log calls the two things that a host can do.
#pragma once

namespace camsim::mb86s02 {

inline constexpr const char* read_command = "register read";
inline constexpr const char* write_command = "register write";

}  // namespace camsim::mb86s02
