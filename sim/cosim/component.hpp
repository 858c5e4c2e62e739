// A board inside somebody else's simulator, which owns the time.
//
// The board's kernel lags behind. Its pins are planned up to a line ahead, and the kernel runs only
// when that plan ends or an input changes, so most edges cost one step through an array.
#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "sim/cosim/supplied_clock.hpp"
#include "sim/host/system/traffic_log.hpp"
#include "sim/simulation/strictness.hpp"
#include "sim/taps/video_tap.hpp"

namespace camsim::cosim {

class Component {
 public:
  struct Pin {
    std::string name;
    std::string description;
    int bit;
    Direction direction;
    bool open_drain;
    bool pulled_high;
  };

  struct Notice {
    Time at;
    std::string rule;  ///< Empty for a note.
    std::string text;
    bool fails_run;  ///< By --strict and --allow.
  };

  /// The options are those of the commands, and --strict, --allow and --log.
  Component(const std::string& board, std::string_view options);
  ~Component();
  /// Has the board give what is pending: reports, and the last frame of one that is `Driven`.
  void end_run();
  /// Does that, and lets an EEPROM write end. Nothing but destruction may follow.
  void shut_down();

  /// As `describe` lists them, and then the clock pin if there is one.
  const std::vector<Pin>& pins() const { return pins_; }
  const Pin& pin(std::string_view name) const;
  const BoardDescription& description() const { return simulation_->board().description(); }
  const Names& names() const { return simulation_->names(); }
  PinMask clock_pin() const { return clock_pin_; }

  void observe(PinMask pins);
  /// Of the observed pins. A released output reads high.
  PinMask levels() const { return plan_[played_].levels; }
  PinMask read(PinMask pins);
  /// The pins on which the board puts a level.
  PinMask driven() const { return driven_; }
  /// An edge of the clock comes first, so that the other pins are too late for it.
  void drive(PinMask pins, PinMask levels);
  /// Names the open-drain pins that are at x, and those that the host drives to 1. Driving a pin
  /// takes its flag away.
  void flag(PinMask unknown, PinMask driven_high);

  Time time() const { return time_; }
  void run_to(Time time);
  /// Returns whether an observed pin changed by then.
  bool run_to_change(Time limit);
  /// Until then no observed pin changes and nothing is reported, unless an input changes.
  Time next_change() const;
  /// The changes that are already decided, from `next_change` on; and when the plan ends.
  std::span<const Sample> planned_changes() const;
  Time plan_end() const { return plan_end_; }

  Value get(std::string_view name);
  double get_number(std::string_view name);
  void set(std::string_view name, std::string_view value);

  bool has_notice() const { return !notices_.empty(); }
  Notice take_notice();

  /// From the next frame that starts.
  void watch_video(bool watch);
  /// The latest whole frame, if one has ended since the last call. It lasts until the next.
  const imaging::Picture* take_picture();
  /// The codes of the picture that was taken last. Fails if it has none.
  const imaging::SensorFrame& codes() const;
  /// The one that was taken last.
  void save_picture(const Path& path) const;

 private:
  struct Input {
    Action low;
    Action high;
  };

  void list_pins();
  /// Brings the kernel up to the present, does the work there, and plans from its result.
  template <typename Work>
  void in_kernel(const Work& work);
  bool drive_ahead(PinMask pins, PinMask levels);
  void plan();
  void collect_notices();
  void advance();
  void follow_clock(bool level);

  Strictness strictness_;
  std::unique_ptr<Simulation> simulation_;
  std::optional<TrafficLog> log_;
  std::string breakdown_;  // Why the kernel cannot go on.

  std::vector<Pin> pins_;
  std::array<Input, 64> inputs_;
  PinMask input_pins_ = 0;
  PinMask output_pins_ = 0;
  PinMask clock_pin_ = 0;
  PinMask unknown_ = 0;
  PinMask driven_high_ = 0;
  std::optional<SuppliedClock> clock_;
  bool has_bypass_ = false;

  Time time_{};
  Time board_time_{};
  PinMask observed_ = 0;
  PinMask driven_ = 0;
  std::vector<Sample> plan_;
  std::size_t played_ = 0;
  Time plan_end_{};
  Time reach_ = 1us;  // Of the next plan. Short after an input, as more tend to follow.

  std::size_t reports_seen_ = 0;
  std::deque<Notice> notices_;

  std::optional<VideoTap> tap_;
  std::optional<imaging::Picture> arrived_;
  std::optional<imaging::Picture> taken_;
};

}  // namespace camsim::cosim
