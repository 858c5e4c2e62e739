// A board with one of the mistakes that an author makes: the one that the variable MISTAKE names.
#include <cstdlib>

#include "models/common/task_process.hpp"
#include "sim/boards/board.hpp"

namespace {

using namespace camsim;

bool mistake(std::string_view name) {
  const char* chosen = std::getenv("MISTAKE");
  return chosen != nullptr && name == chosen;
}

constexpr Raster small_raster{{1'000'000}, 100, 10, 1};
constexpr FieldSpec fields[] = {{"SYNC", {3}, 0, Origin::assumed, "does nothing"}};

/// SYNC is low in every second line.
class Lines : public Timeline {
 public:
  Time advance(Time time) override {
    return mistake("stalled-timeline") ? time : (time / line + 1) * line;
  }
  void render(Time from, Time /*to*/, PinMask /*pins*/, std::vector<Sample>& out) const override {
    if (!mistake("empty-timeline")) out.push_back({from, static_cast<PinMask>(from / line % 2)});
  }

 private:
  static constexpr Time line = small_raster.lines(1);
};

class MistakenBoard final : public Board {
 public:
  MistakenBoard(const sc_module_name& name, const BoardContext& context)
      : Board(name), registers_(fields, mistake("field-beyond") ? 3 : 4, context.constants) {
    const char* other = std::getenv("PIN_NAME");
    add_wire(other != nullptr ? other : "OTHER", Direction::input, "does nothing");
    add_outputs(player_, std::vector{line_rate("SYNC", mistake("same-bit") ? 63 : 0, "the lines")});
    if (mistake("same-name"))
      names_.add_registers(registers_,
                           {[](int) { return ""; }, [](Bits) { return 0; }, [](Bits, int) {}});
    if (mistake("no-description")) return;
    describe({
        .raster =
            [] {
              return mistake("zero-raster") ? Raster{{1}, 0, 0, 1} : small_raster;
            },
        .supply = {mistake("no-restart") ? nullptr : Action([] {})},
        .pins = {.line_sync = pin(mistake("wrong-pin") ? "HSYNC" : "SYNC")},
        .video = Video{&video_, [] { return VideoSignal::digital(small_raster, 8, 8, true); }},
    });
  }

 private:
  Task<> scan() {
    for (;;) {
      imaging::Picture picture;
      if (!mistake("no-chroma")) picture.coding = imaging::Picture::Coding::grey;
      picture.rate = mistake("no-rate") ? Frequency{0} : small_raster.frame_rate();
      if (!mistake("no-start")) picture.start = now();
      picture.y = {8, 8};
      co_await wait_for(small_raster.fields(1));
      video_.publish(picture);
    }
  }

  RegisterFile registers_;
  Lines lines_;
  EdgePlayer player_{"outputs", lines_};
  imaging::VideoOutput video_;
  TaskProcess scanner_{"scan", [this] { return scan(); }};
};

}  // namespace

camsim::BoardType mistaken_board() {
  return {.name = "mistaken",
          .summary = "For tests",
          .make = make_board<MistakenBoard>,
          .lab = {.pins = {mistake("wrong-lab-pin") ? "HSYNC" : "SYNC"}}};
}
