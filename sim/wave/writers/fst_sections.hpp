// The sections of an FST file, as bytes.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/wave/writers/writer.hpp"

namespace camsim::wave {

/// A stretch of time: a table of its moments, and for each pin a chain of the moments at which it
/// changes.
class FstBlock {
 public:
  explicit FstBlock(const Layout& layout);

  bool is_full() const;
  void add_moment(Tick tick);
  void add_changes(PinMask changed, PinMask levels, PinMask released);
  /// `index` counts in `Layout::voltages`.
  void add_real(std::size_t index, double value);
  /// Returns the block as a section of the file, and goes on from its last moment.
  std::string take();

 private:
  struct Chain {
    std::string codes;
    std::uint32_t last_moment = 0;
  };

  std::string packed_chains() const;
  void start_again();

  static constexpr int first_real = 64;

  std::vector<int>
      bits_;             // Of the signals, in the file's order; the reals count on after the pins.
  std::string opening_;  // Their values before the first moment.
  std::vector<Chain> chains_;
  std::vector<double> reals_;
  std::string times_;
  std::uint32_t moments_ = 0;
  std::uint64_t load_ = 1;
  Tick begin_ = 0, end_ = 0;
  PinMask levels_ = 0, released_ = 0;
};

/// What stands before the blocks.
std::string fst_header(const Layout& layout, Tick begin, Tick end, std::uint64_t blocks);
/// What follows them: the pins' widths and names.
std::string fst_declarations(const Layout& layout);

}  // namespace camsim::wave
