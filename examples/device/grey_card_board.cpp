// The smallest whole board: a card whose grey the host sets, one byte at a time. To try it, copy
// this folder into sim/boards, and add CAMSIM_BOARD(grey_card_board) to boards.inc there.
#include <utility>

#include "models/common/traffic.hpp"
#include "sim/boards/board.hpp"
#include "sim/boards/catalogue.hpp"

namespace camsim {
namespace {

constexpr Raster grey_card_raster{{1'000'000}, 400, 100, 1};
constexpr Assumption grey_card_assumptions[] = {
    assume::chosen("reply", "The card answers each byte with the level that it had before.")};

class GreyCardBoard : public Board {
 public:
  GreyCardBoard(const sc_module_name& name, const BoardContext& context)
      : Board(name),
        first_level_(context.constants.take(
            {"first_level", 126, 0, 255, Origin::assumed, "luma after a reset"})),
        level_(first_level_) {
    add_serial(host_, uart_.rx, uart_.tx);
    host_.device_baud = [this] { return uart_.baud(); };
    host_.device_busy = [this] { return uart_.sending(); };
    uart_.on_receive = [this](Byte byte, bool /*framed*/) { take(byte); };
    names_.add_probe("level", "the card's luma", [this] { return level_; });
    thread([this] { scan(); });
  }

  Raster raster() override { return grey_card_raster; }
  void reset() override { level_ = first_level_; }
  imaging::VideoOutput& video() override { return video_; }
  int video_forms() const override { return imaging::planes_form; }
  std::optional<VideoSignal> video_signal() override {
    return VideoSignal::digital(grey_card_raster, 128, 96, true);
  }
  Time settling_time() override { return {}; }
  HostSerial* serial() override { return &host_; }

 private:
  void take(Byte level) {
    const Bytes reply{std::exchange(level_, level)};
    uart_.send(reply);
    if (traffic_is_heard()) announce({"set level", {level}, reply});
  }

  void scan() {
    for (;;) {
      imaging::Picture picture{imaging::Picture::Coding::grey, grey_card_raster.frame_rate()};
      picture.start = now();
      picture.y = imaging::Plane<Byte>(128, 96, level_);
      sleep_for(grey_card_raster.fields(1));
      video_.publish(picture);
    }
  }

  Uart uart_{"uart", 9600};
  HostSerial host_;
  imaging::VideoOutput video_;
  Byte first_level_;
  Byte level_;
};

}  // namespace

BoardType grey_card_board() {
  return {.name = "grey-card",
          .summary = "An example: a card of one grey; serial port",
          .make = make_board<GreyCardBoard>,
          .assumptions = {grey_card_assumptions},
          .commands = {"set level"}};
}

}  // namespace camsim
