// Where each handle's chain lies in a block.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "sim/wave/fst/format.hpp"

namespace camsim::wave::fst {

/// Handles whose changes in a block are the same share a chain: a *dynamic alias*.
struct ChainIndex {
  static constexpr std::uint32_t still = UINT32_MAX;

  /// `data` is the packing's mark and the chains, and `entries` the index as the file has it.
  ChainIndex(SectionType type, std::string_view data, std::string_view entries,
             std::size_t handles);

  /// As they are in the file.
  std::vector<std::string_view> chains;
  /// For each handle an index of `chains`, or `still`.
  std::vector<std::uint32_t> chain_of;
};

}  // namespace camsim::wave::fst
