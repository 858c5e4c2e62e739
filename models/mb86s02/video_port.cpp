#include "models/mb86s02/video_port.hpp"

#include <algorithm>
#include <optional>

#include "models/imaging/output/bt656.hpp"

namespace camsim::mb86s02 {

using namespace imaging;

VideoPort::VideoPort(const Registers& registers, bool has_picture, bool sync_follows_avh)
    : pixels_(line_pixels(registers)),
      lines_(lines_in_frame(registers)),
      window_(output_window(registers)),
      has_picture_(has_picture),
      qcif_(registers.is("MD1.QCIF")),
      headers_(!registers.is("MD1.NO_HEADERS")),
      y_first_(registers.is("MD2.Y_FIRST")),
      straight_(registers.is("MD2.STRAIGHT")),
      data_pixels_(qcif_ ? window_.width / 4 * 2 : window_.width) {
  window_.left += pipeline_delay;
  window_.top += pipeline_delay;
  avh_ = {mask_of(AVH), window_.left + registers.get("AV_HS") - 1,
          window_.left + data_pixels_ - registers.get("AV_HE") + 1};
  const Pulse reference =
      sync_follows_avh ? avh_ : Pulse{0, window_.left, window_.left + data_pixels_};
  hd_ = {mask_of(HD), window_.left + window_.width + registers.get("HSYS"),
         pixels_ + reference.start - registers.get("HSYE")};
  const int step = qcif_ ? 2 : 1;
  first_avh_line_ = window_.top + step * registers.get("AV_VS");
  last_avh_line_ = window_.top + window_.height - 1 - step * registers.get("AV_VE");
  place_vd(registers, reference);
}

void VideoPort::place_vd(const Registers& registers, const Pulse& reference) {
  // Each of these lies in the blanking that follows a line.
  const int avh_fall = reference.end;
  const int avh_rise = pixels_ + reference.start;
  const std::pair<int, int> alignments[] = {
      {hd_.start, hd_.start}, {avh_fall, avh_rise}, {avh_rise, avh_fall}, {avh_fall, avh_fall}};
  const auto [rise, fall] = alignments[registers.get("VSYHADJ.ALIGN")];
  const int last_line = window_.top + window_.height - 1;
  vd_ = {mask_of(VD),
         (last_line + registers.get("VSYS.START")) * pixels_ + rise + 5 -
             registers.get("VSYHADJ.RISE"),
         (lines_ + window_.top - 1 - registers.get("VSYS.END")) * pixels_ + fall + 5 -
             registers.get("VSYHADJ.FALL")};
}

std::optional<int> VideoPort::picture_row(int line) const {
  if (!has_picture_ || !window_.has_row(line)) return std::nullopt;
  const int row = line - window_.top;
  if (!qcif_) return row;
  return row % 2 == 1 ? std::optional(row / 2) : std::nullopt;
}

EdgeTable VideoPort::control(int line) const {
  const auto earlier = [](Pulse pulse, int pixels) {
    return Pulse{pulse.pins, pulse.start - pixels, pulse.end - pixels};
  };
  // HD and VD may have begun in the line, or the frame, before.
  std::vector<Pulse> pulses{hd_, earlier(hd_, pixels_), earlier(vd_, line * pixels_),
                            earlier(vd_, (line + lines_) * pixels_)};
  if (has_picture_ && window_.has_row(line)) pulses.push_back({mask_of(AVF, XMM), 0, pixels_});
  if (picture_row(line) && line >= first_avh_line_ && line <= last_avh_line_)
    pulses.push_back(avh_);
  return {0, pulses, pixels_};
}

void VideoPort::fill(int line, const Picture& picture, Byte* bytes) const {
  const int luma = y_first_ ? 0 : 1;
  const Byte sign = straight_ ? 0x80 : 0;
  for (int x = 0; x < pixels_; ++x) {
    bytes[2 * x + luma] = blank_luma;
    bytes[2 * x + 1 - luma] = blank_chroma ^ sign;
  }
  Byte* data = bytes + 2 * window_.left;
  const auto row = picture_row(line);
  if (headers_) {
    std::ranges::copy(timing_code(false, !row, false), data - 4);
    std::ranges::copy(timing_code(false, !row, true), data + 2 * data_pixels_);
  }
  for (int x = 0; row && x < data_pixels_; ++x) {
    data[2 * x + luma] = picture.y[*row][x];
    data[2 * x + 1 - luma] = (x % 2 == 0 ? picture.cb : picture.cr)[*row][x / 2] ^ sign;
  }
}

PinMask inverted_pins(const Registers& registers) {
  struct Switch {
    Registers::Name name;
    PinMask pins;
  };
  constexpr Switch switches[] = {{"POL.PCLK", mask_of(PCLK)}, {"POL.HD", mask_of(HD)},
                                 {"POL.VD", mask_of(VD)},     {"POL.AVH", mask_of(AVH)},
                                 {"POL.AVF", mask_of(AVF)},   {"POL.DATA", data_pins}};
  PinMask inverted = 0;
  for (const auto& [name, pins] : switches) inverted |= registers.is(name) ? pins : 0;
  return inverted;
}

}  // namespace camsim::mb86s02
