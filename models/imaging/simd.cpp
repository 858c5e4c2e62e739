#include "models/imaging/simd.hpp"

#include <cstdlib>
#include <string_view>

namespace camsim::imaging {

Simd simd_path() {
  static const Simd path = [] {
    const char* wanted = std::getenv("CAMSIM_SIMD");
    if (wanted != nullptr && std::string_view(wanted) == "baseline") return Simd::baseline;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) return Simd::avx2;
#endif
    return Simd::baseline;
  }();
  return path;
}

}  // namespace camsim::imaging
