#include "models/imaging/kernels/simd.hpp"

#include <algorithm>
#include <cstdlib>
#include <string_view>

namespace camsim::imaging {
namespace {

InstructionSet best_instruction_set() {
#if defined(__x86_64__)
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
                        __builtin_cpu_supports("fma");
  if (has_avx2 && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl"))
    return InstructionSet::avx512;
  if (has_avx2) return InstructionSet::avx2;
  if (__builtin_cpu_supports("sse4.2")) return InstructionSet::sse4;
#endif
  return InstructionSet::portable;
}

}  // namespace

InstructionSet detail::allowed_instruction_set() {
  const char* variable = std::getenv("CAMSIM_SIMD");
  const std::string_view wanted = variable != nullptr ? variable : "";
  return std::min(best_instruction_set(), wanted == "portable"   ? InstructionSet::portable
                                          : wanted == "baseline" ? InstructionSet::sse4
                                          : wanted == "avx2"     ? InstructionSet::avx2
                                                                 : InstructionSet::avx512);
}

}  // namespace camsim::imaging
