#include "models/mb86s02/geometry.hpp"

namespace camsim::mb86s02 {
namespace {

constexpr int processed_rows = frame_lines - pipeline_delay;

/// The datasheet gives 6, 10, 11 and 12; the others continue those.
int window_size(int code) {
  return code > 8 ? 64 * (code - 8) : code > 6 ? 48 : std::max(32 >> (6 - code), 2);
}

Window detector_window(int column_pairs, int row_pairs, int width_code, int height_code) {
  const int left = std::min(2 * column_pairs, array_width - 1);
  const int top = std::min(2 * row_pairs, processed_rows - 1);
  return {left, top, std::min(window_size(width_code), array_width - left),
          std::min(window_size(height_code), processed_rows - top)};
}

}  // namespace

Window output_window(const Registers& registers) {
  constexpr int end_code_pixels = 2;
  const int left = registers.get("T_HSTT");
  const int top = registers.get("T_VSTT");
  const int room = line_pixels(registers) - left - pipeline_delay - end_code_pixels;
  return {left, top, std::min(2 * registers.get("T_HWID"), room & ~1),
          std::min(registers.get("T_VWID") + 128, processed_rows - top)};
}

Window agc_window(const Registers& registers) {
  return detector_window(registers.get("A_HSTT"), registers.get("A_VSTT"), registers.get("A_WID.H"),
                         registers.get("A_WID.V"));
}

Window awb_window(const Registers& registers) {
  return detector_window(registers.get("W_HSTT"), registers.get("W_VSTT"), registers.get("W_WID.H"),
                         registers.get("W_WID.V"));
}

}  // namespace camsim::mb86s02
