// Pictures do not fit the processor's cache, and it cannot foresee which row comes next.
#pragma once

namespace camsim::imaging {

/// Asks the processor to fetch `count` values ahead of their use. That pays even if they are only
/// to be overwritten. It must be inlined, because GCC drops a call to a function that does nothing
/// else.
template <typename Value>
[[gnu::always_inline]] inline void prefetch(const Value* values, int count) {
  constexpr int values_in_cache_line = 64 / sizeof(Value);
  for (int x = 0; x < count; x += values_in_cache_line) __builtin_prefetch(values + x);
}

}  // namespace camsim::imaging
