// The hot loops that make a moving scene's rows. kernels.hpp has the rules that all kernels follow.
#pragma once

#include "models/imaging/kernels/kernels.hpp"

namespace camsim::imaging {

/// Part of a row of a `drawing::Layer`.
struct LayerRow {
  SceneRow colour;
  const std::uint16_t* clearness;
};

/// Lays `moving` over `behind`, and `before` over both. `moving` is shifted to the right by
/// `eighths` of a pixel, from 0 to 7, so one pixel before its start is read. Sums wrap at 16 bits.
void lay_over(const SceneRow& behind, const LayerRow& moving, int eighths, const LayerRow& before,
              int count, const std::array<std::uint16_t*, 3>& out);

/// A row of 8-bit video.
struct YcbcrCodes {
  const std::uint8_t* y;
  const std::uint8_t* cb;
  const std::uint8_t* cr;
  bool pairs_share_chroma;
};

/// Green = (y Y + cb Cb + cr Cr + offset) / 2^bits, rounded down. It stays within 2^17 of zero.
struct GreenMix {
  static constexpr int bits = 34;

  std::int64_t y, cb, cr, offset;
};

/// Writes what each colour of a pixel depends on, less 2^15, for `look_up_around`. That is
/// 256 Cr + Y for red, and 256 Cb + Y for blue. Green depends on all three codes, so it gets the
/// result of `mix`, limited to 16 bits.
void index_colours(const YcbcrCodes& codes, const GreenMix& mix, int count,
                   const std::array<Word*, 3>& out);

/// In place: to = from, for the pixels whose Cb and Cr are both 128.
void copy_greys(const YcbcrCodes& codes, const Word* from, int count, Word* to);

}  // namespace camsim::imaging
