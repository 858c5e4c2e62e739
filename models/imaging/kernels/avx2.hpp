// For AVX2 kernels of your own. The models use none of this: theirs are written with Highway.
#pragma once

#include "models/imaging/kernels/simd.hpp"

#if defined(__x86_64__)
#include <immintrin.h>

namespace camsim::imaging::avx2 {

[[gnu::target("avx2")]] inline __m256i load(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}

[[gnu::target("avx2")]] inline void store(void* to, __m256i value) {
  _mm256_storeu_si256(static_cast<__m256i*>(to), value);
}

}  // namespace camsim::imaging::avx2
#endif

namespace camsim::imaging {

template <typename Body>
void for_the_rest(int done, int count, Body body) {
  CAMSIM_INDEPENDENT
  for (int x = done; x < count; ++x) body(x);
}

}  // namespace camsim::imaging
