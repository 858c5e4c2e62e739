// The commands, and how much data each takes.
#pragma once

#include <algorithm>

#include "models/ccb_ex37/registers.hpp"

namespace camsim::ccb_ex37 {

// clang-format off
enum Command : Byte {
  RRQ_PARA = 0x81, RRQ_STR, RRQ_IQR, RRQ_HLIMIT, RRQ_ULIMIT,
  WRQ_PARA, WRQ_STR, WRQ_ULIMIT, TRC_INC_PARA, TRC_DEC_PARA,
  RRQ_MIR = 0x90, RRQ_MSR, WRQ_MSR,
  TRC_LDL_PRE = 0xA0, TRC_LDA_PRE, TRC_STL_PRE, TRC_STA_PRE, TRC_SZF_PRE,
  RRQ_SYS_BAS = 0xB0, RRQ_VER, RRQ_ID, WRQ_ID = 0xB4,
};

struct CommandSpec { Command code; std::string_view name; Span length = {}; };

/// Documented, but for the short IDs. Reads are the commands without data.
inline constexpr CommandSpec command_specs[] = {
  {RRQ_PARA, "RRQ_PARA"},
  {RRQ_STR, "RRQ_STR"},
  {RRQ_IQR, "RRQ_IQR"},
  {RRQ_HLIMIT, "RRQ_HLIMIT"},
  {RRQ_ULIMIT, "RRQ_ULIMIT"},
  {WRQ_PARA, "WRQ_PARA", {2, 2}},
  {WRQ_STR, "WRQ_STR", {1, 1}},
  {WRQ_ULIMIT, "WRQ_ULIMIT", {4, 4}},
  {TRC_INC_PARA, "TRC_INC_PARA", {1, 1}},
  {TRC_DEC_PARA, "TRC_DEC_PARA", {1, 1}},
  {RRQ_MIR, "RRQ_MIR"},
  {RRQ_MSR, "RRQ_MSR"},
  {WRQ_MSR, "WRQ_MSR", {1, 1}},
  {TRC_LDL_PRE, "TRC_LDL_PRE", {1, 1}},
  {TRC_LDA_PRE, "TRC_LDA_PRE", {1, 1}},
  {TRC_STL_PRE, "TRC_STL_PRE", {1, 1}},
  {TRC_STA_PRE, "TRC_STA_PRE", {1, 1}},
  {TRC_SZF_PRE, "TRC_SZF_PRE", {4, 4}},
  {RRQ_SYS_BAS, "RRQ_SYS_BAS"},
  {RRQ_VER, "RRQ_VER"},
  {RRQ_ID, "RRQ_ID"},
  {WRQ_ID, "WRQ_ID", {1, 8}},
};
// clang-format on

template <typename Spec, std::size_t Count>
const Spec* with_code(const Spec (&specs)[Count], Byte code) {
  const Spec* found =
      std::ranges::find_if(specs, [=](const Spec& spec) { return spec.code == code; });
  return found != std::end(specs) ? found : nullptr;
}

}  // namespace camsim::ccb_ex37
