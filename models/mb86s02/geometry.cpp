#include "models/mb86s02/geometry.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace camsim::mb86s02 {
namespace {

int processed_rows(const Registers& registers) {
  return lines_in_frame(registers) - pipeline_delay;
}

/// The datasheet gives 6, 10, 11 and 12; the others continue those.
int window_size(int code) {
  return code > 8 ? 64 * (code - 8) : code > 6 ? 48 : std::max(32 >> (6 - code), 2);
}

// These three give what the registers ask for, in columns and rows of the array.
Window asked_for_output(const Registers& registers) {
  return {registers.get("T_HSTT"), registers.get("T_VSTT"), 2 * registers.get("T_HWID"),
          registers.get("T_VWID") + 128};
}

Window asked_for_agc(const Registers& registers) {
  return {2 * registers.get("A_HSTT"), 2 * registers.get("A_VSTT"),
          window_size(registers.get("A_WID.H")), window_size(registers.get("A_WID.V"))};
}

Window asked_for_awb(const Registers& registers) {
  return {2 * registers.get("W_HSTT"), 2 * registers.get("W_VSTT"),
          window_size(registers.get("W_WID.H")), window_size(registers.get("W_WID.V"))};
}

Window detector_window(const Window& asked, const Registers& registers) {
  const int rows = processed_rows(registers);
  const int left = std::min(asked.left, array_width - 1);
  const int top = std::clamp(asked.top - first_scanned_row(registers), 0, rows - 1);
  return {left, top, std::min(asked.width, array_width - left), std::min(asked.height, rows - top)};
}

std::string overhang(const char* whose, const Window& asked, const char* columns,
                     const char* rows) {
  const auto describe = [&](const char* fields, const char* unit, int first, int count, int size) {
    return fmt::format("{} put the {} window on {} {} to {}, and the array ends with {}", fields,
                       whose, unit, first, first + count - 1, size - 1);
  };
  if (asked.left + asked.width > array_width)
    return describe(columns, "columns", asked.left, asked.width, array_width);
  if (asked.top + asked.height > array_height)
    return describe(rows, "rows", asked.top, asked.height, array_height);
  return {};
}

}  // namespace

int lines_in_frame(const Registers& registers) {
  const Window asked = asked_for_output(registers);
  if (asked.top + asked.height > array_height) return frame_lines;
  return std::max(frame_lines, asked.height + pipeline_delay);
}

int first_scanned_row(const Registers& registers) {
  const Window asked = asked_for_output(registers);
  if (asked.top + asked.height > array_height) return 0;
  return std::clamp(asked.top + asked.height - processed_rows(registers), 0, asked.top);
}

Window output_window(const Registers& registers) {
  constexpr int end_code_pixels = 2;
  const Window asked = asked_for_output(registers);
  const int room = line_pixels(registers) - asked.left - pipeline_delay - end_code_pixels;
  const int top = asked.top - first_scanned_row(registers);
  return {asked.left, top, std::min(asked.width, room & ~1),
          std::min(asked.height, processed_rows(registers) - top)};
}

Window agc_window(const Registers& registers) {
  return detector_window(asked_for_agc(registers), registers);
}

Window awb_window(const Registers& registers) {
  return detector_window(asked_for_awb(registers), registers);
}

std::string window_fault(const Registers& registers) {
  const Window output = asked_for_output(registers);
  std::string fault = overhang("output", output, "T_HSTT and T_HWID", "T_VSTT and T_VWID");
  if (fault.empty())
    fault = overhang("AGC's", asked_for_agc(registers), "A_HSTT and A_WID", "A_VSTT and A_WID");
  if (fault.empty())
    fault = overhang("AWB's", asked_for_awb(registers), "W_HSTT and W_WID", "W_VSTT and W_WID");
  return fault;
}

}  // namespace camsim::mb86s02
