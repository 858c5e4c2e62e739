#include "models/cxd4103/picture/digital_output.hpp"

#include <algorithm>
#include <cmath>

#include "models/cxd4103/picture/settings.hpp"
#include "models/imaging/output/bt656.hpp"
#include "models/imaging/output/output_kernels.hpp"

namespace camsim::cxd4103 {

using namespace imaging;

namespace {

struct LineFlags {
  bool second_field;
  bool blanking;
};

/// A counter that DVD clears and DHD advances decides F and V. F changes on the line that its
/// parameter names, and V on the next: only so does Table 10.1-8 give BT.656's lines.
LineFlags flags_of(const Parameters& p, const Television& tv, int line) {
  const int half_line = 2 * (line - 1);
  const int count = (tv.half_line_in_field(half_line) + 1) / 2;
  if (tv.in_odd_field(half_line)) return {count < p.get("FLD1FSTA"), count <= p.get("FLD1VSTA")};
  return {count >= p.get("FLD2FSTA"), count <= p.get("FLD2VSTA")};
}

/// Three of Table 10.1-8's four settings leave one byte more than whole groups. All others stand,
/// because Table 10.1-7 moves the codes by single clocks.
int sav_position(const Parameters& p, const Choices& choices) {
  const int start = p.get("SAVSTAL", "SAVSTAM");
  const bool one_over = (p.get("EAVSTAL", "EAVSTAM") - start - 1) % 4 == 0;
  return choices.aligns_sav && one_over ? start + 1 : start;
}

void put_pixels(const Parameters& p, const AnalogueFrame& frame, int black, int row, int room,
                Byte* bytes) {
  const int range = video_white - video_black(*frame.schedule.timing().television);
  const auto factor = [&](double codes, double gain) {
    return static_cast<int>(std::lround(codes * gain / range * 16384));
  };
  const int luma = factor(219, p.get("RECYGAIN") / 128.0);
  const int blue = factor(224 / 1.772, p.get("RECBYGAIN") / 64.0);
  const int red = factor(224 / 1.402, p.get("RECRYGAIN") / 64.0);
  // A line that has too little room loses as much on the left as on the right.
  const int pairs = std::min(room / 4, frame.blue.width);
  const int first = (frame.blue.width - pairs) / 2;
  pack_bt656(frame.y[row] + 2 * first, frame.blue[row] + first, frame.red[row] + first,
             {black, luma, blue, red}, pairs, bytes);
}

}  // namespace

void encode_digital_line(const Parameters& p, const AnalogueFrame& frame, int line, Byte* bytes,
                         const Choices& choices) {
  constexpr int code_size = 4;
  const DriveTiming& timing = frame.schedule.timing();
  const int length = 2 * timing.line_clocks;
  const int end = p.get("EAVSTAL", "EAVSTAM");
  const int start = sav_position(p, choices);
  const LineFlags flags = flags_of(p, *timing.television, line);

  for (int n = 0; n < length; ++n)
    bytes[n] = (n - (n < start ? end : start)) % 2 == 0 ? blank_chroma : blank_luma;
  const int first = start + code_size;
  if (const auto row = frame.layout.row_of(line); row && !flags.blanking && first < length) {
    put_pixels(p, frame, black_level(p, *timing.television, choices), *row,
               (end >= first ? std::min(end, length) : length) - first, bytes + first);
  }
  for (const bool is_end : {false, true}) {
    const int at = is_end ? end : start;
    if (at + code_size <= length)
      std::ranges::copy(timing_code(flags.second_field, flags.blanking, is_end), bytes + at);
  }
}

bool has_whole_groups(const Parameters& p, const Choices& choices) {
  return (p.get("EAVSTAL", "EAVSTAM") - sav_position(p, choices)) % 4 == 0;
}

}  // namespace camsim::cxd4103
