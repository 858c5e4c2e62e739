// DEPRECATED: helpers for kernels in AVX2 intrinsics, kept for programs that use them. No other
// header includes this one. Write new kernels with Highway (https://github.com/google/highway).
#pragma once

#include "models/imaging/kernels/deprecated.hpp"

#if defined(__x86_64__)
#include <immintrin.h>

namespace camsim::imaging::avx2 {

/// Reads 32 bytes, which need not be aligned.
[[deprecated("use Highway's LoadU"), gnu::target("avx2")]] inline __m256i load(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}

/// Writes 32 bytes, which need not be aligned.
[[deprecated("use Highway's StoreU"), gnu::target("avx2")]] inline void store(void* to,
                                                                              __m256i value) {
  _mm256_storeu_si256(static_cast<__m256i*>(to), value);
}

}  // namespace camsim::imaging::avx2
#endif

namespace camsim::imaging {

/// Calls `body(x)` for each x from `done` up to `count`. No call may read what another writes.
template <typename Body>
[[deprecated("use a plain loop")]] void for_the_rest(int done, int count, Body body) {
  CAMSIM_INDEPENDENT
  for (int x = done; x < count; ++x) body(x);
}

}  // namespace camsim::imaging
