#include "grey_card.hpp"

#include <fmt/core.h>

#include <optional>
#include <utility>

#include "models/common/field_values.hpp"
#include "models/common/rules.hpp"
#include "models/common/traffic.hpp"

namespace grey_card {

using namespace camsim;

GreyCard::GreyCard(const sc_module_name& name, Constants& constants)
    : Chip(name),
      registers_(constants),
      first_level_(constants.assume("first_level", 126, 0, 255, "luma after a reset")),
      hd_width_(constants.assume("hd_width", 20, 1, 399, "clocks for which HD is low")),
      level_(first_level_) {
  uart.on_receive = [this](Byte byte, bool /*framed*/) { take_level(byte); };
  on("reset", {XRST.neg()}, [this] { reset(); });
}

void GreyCard::reset() {
  registers_.reset();
  level_ = first_level_;
}

void GreyCard::take_level(Byte level) {
  const Bytes reply{std::exchange(level_, level)};
  uart.send(reply);
  if (traffic_is_heard()) announce({"set level", {level}, reply});
}

Task<> GreyCard::scan() {
  constexpr int blank_lines = raster.lines_per_frame - height;
  const Time sync_width = Clock(raster.clock).time_of(hd_width_);
  for (;;) {
    // A picture costs more than all else, so it is made only for somebody who wants it.
    const auto picture = video_.wanted() ? std::optional(paint()) : std::nullopt;
    for (line_ = 1; line_ <= raster.lines_per_frame; ++line_) {
      VD.write(line_ != 1);
      VALID.write(line_ > blank_lines);
      HD.write(false);
      co_await wait_for(sync_width);
      HD.write(true);
      co_await wait_for(raster.lines(1) - sync_width);
    }
    if (picture) video_.publish(*picture);
  }
}

imaging::Picture GreyCard::paint() const {
  imaging::Picture picture{imaging::Picture::Coding::grey, raster.frame_rate()};
  picture.start = now();
  picture.y = imaging::Plane<Byte>(width, height);
  for (int pixel = 0; pixel < width * height; ++pixel) {
    const int stripe = pixel % width / (registers_.get("STRIPE") + 1);
    const int luma = registers_.is("MODE.STRIPES") && stripe % 2 == 1 ? 16 : level_;
    picture.y.values[pixel] = static_cast<Byte>(registers_.is("MODE.NEGATIVE") ? 255 - luma : luma);
  }
  return picture;
}

bool GreyCard::select(int address, bool read) {
  expects_address_ = !read;
  return address == i2c_address && XRST.read();
}

bool GreyCard::write(Byte byte) {
  if (std::exchange(expects_address_, false)) {
    address_ = byte;
    return true;
  }
  const Byte address = address_++;
  const Bytes sent{address, byte};
  const Concerning subject(sent);
  if (traffic_is_heard()) {
    announce({.command = "write",
              .request = sent,
              .fields = measured(fields_in(registers_, address, {&byte, 1}), factor_of),
              .written = true});
  }
  if (address >= register_count) {
    report_misuse(no_register, fmt::format("{:02X}h went to address {:02X}h", byte, address));
    return true;
  }
  registers_.review_write(address, byte);
  registers_.host_write(address, byte);
  return true;
}

Byte GreyCard::read() {
  const Byte address = address_++;
  const Byte byte = address < register_count ? registers_.byte(address) : 0;
  if (traffic_is_heard()) {
    announce({.command = "read",
              .request = {address},
              .reply = {byte},
              .fields = measured(fields_in(registers_, address, {&byte, 1}), factor_of)});
  }
  return byte;
}

}  // namespace grey_card
