// Parts of camsim that are loaded when first needed, as their libraries would slow every start.
#pragma once

#include <string_view>

namespace camsim {

/// The address of `function` in the module `file`, which stays loaded. If there is none, the error
/// begins with `consequence`.
void* function_in_module(const char* file, const char* function, std::string_view consequence);

}  // namespace camsim
