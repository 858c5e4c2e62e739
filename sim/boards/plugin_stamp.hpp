// The text by which camsim tells, before it loads a plug-in, whether the two fit together.
// `camsim_add_board` puts it into each plug-in; a board's own code has no use for it.
#pragma once

#include <version>

// Boards hand strings, vectors and functions to camsim, so both must lay them out alike.
#if defined(_LIBCPP_VERSION)
#define CAMSIM_STANDARD_LIBRARY "libc++"
#elif defined(_GLIBCXX_DEBUG)
#define CAMSIM_STANDARD_LIBRARY "libstdc++ in debug mode"
#elif !_GLIBCXX_USE_CXX11_ABI
#define CAMSIM_STANDARD_LIBRARY "libstdc++ with the old ABI"
#else
#define CAMSIM_STANDARD_LIBRARY "libstdc++"
#endif

/// Every release looks for these words, so they must never change.
#define CAMSIM_STAMP_START "@(#)a board for camsim "

/// Such as "0.3.0 (headers 5c1f09aa, SystemC 2.3.4, libstdc++)".
#define CAMSIM_STAMP(release, build) release " (" build ", " CAMSIM_STANDARD_LIBRARY ")"
