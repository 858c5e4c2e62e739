// How a file of kernels is compiled once for each instruction set, and how one is chosen. Such a
// file names itself in HWY_TARGET_INCLUDE, and then includes this, foreach_target.h and lanes.inc.
// A kernel there uses Highway's operations, or is a plain loop that the compiler vectorises as well.
// Below HWY_ONCE, a function of the same name calls it through CAMSIM_KERNEL.
//
// Only Highway's headers are used. Its own dispatcher lives in its library, which every program
// that links the models would then need.
#pragma once

#include "models/imaging/kernels/simd.hpp"

#define HWY_IS_DEBUG_BUILD 0
#define HWY_DISABLE_PCLMUL_AES
#define HWY_DISABLE_F16C
// Otherwise the fallback has one lane, which cannot be cut into narrower ones. The tests hold this
// target to the same bytes as the others.
#define HWY_BROKEN_EMU128 0

#if defined(__x86_64__)
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_AVX3_DL)
#else
#define HWY_COMPILE_ONLY_STATIC
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE_256)  // Their AverageRound overflows in 1.0.3.
#endif

/// The form of the kernel `name` that was compiled for `instruction_set()`.
#define CAMSIM_KERNEL(name)                                                      \
  camsim::imaging::choose_form<decltype(&HWY_STATIC_DISPATCH(name))>(            \
      {&HWY_STATIC_DISPATCH(name), HWY_CHOOSE_SSE4(name), HWY_CHOOSE_AVX2(name), \
       HWY_CHOOSE_AVX3(name)})

namespace camsim::imaging {

/// A form is missing if the compiler's own target is already better.
template <typename Function>
[[gnu::always_inline]] inline Function choose_form(const Function (&forms)[4]) {
  const Function form = forms[static_cast<int>(instruction_set())];
  return form != nullptr ? form : forms[0];
}

}  // namespace camsim::imaging
