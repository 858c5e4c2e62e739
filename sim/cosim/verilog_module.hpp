#pragma once

#include <string>
#include <string_view>

namespace camsim::cosim {

/// "camsim_ccb_ex37"
std::string module_name(std::string_view board);

/// The board as one module, for Icarus Verilog and for Verilator.
std::string verilog_module(const std::string& board);

}  // namespace camsim::cosim
