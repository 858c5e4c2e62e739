// Plays a chip's Timeline to whoever observes it, and to nobody else.
//
// Bound ports cost one kernel event for each edge. Listeners cost none: they get the past in
// batches. With neither, the kernel sleeps and the timeline catches up when it is next asked.
#pragma once

#include <array>
#include <optional>

#include "models/common/chip.hpp"
#include "models/common/pins.hpp"

namespace camsim {

class EdgePlayer : public Module {
 public:
  /// Plays `timeline`, which must outlive the player.
  EdgePlayer(const sc_module_name& name, Timeline& timeline);

  /// Drives `port`, if it gets bound, from one bit of the timeline. Call it before the simulation
  /// starts.
  void connect(int bit, OutputPin& port) { ports_[bit] = &port; }

  /// Gives `sink` the levels of at least these pins from now on, at each `catch_up`. An empty mask
  /// ends that, and must be given before the sink is destroyed.
  void listen(SampleSink& sink, PinMask pins);

  /// Gives listeners all that lies before now, and brings the timeline up to now.
  void catch_up();

  /// Catches up, runs `edit`, and plans the bound ports' edges anew. All that alters the timeline
  /// from now on must happen inside such an edit.
  template <typename Edit>
  void change(Edit edit) {
    catch_up();
    const auto reporting = report_as_chip();
    edit();
    if (bound_ != 0) replan_.notify(sc_core::SC_ZERO_TIME);
  }

  /// Catches up, and returns the present levels of all pins.
  PinMask levels();
  /// Returns a time before which none of `pins` changes, unless an input does.
  Time steady_until(PinMask pins);
  /// Appends to `out` the present levels of `pins` and their changes that are decided, but none at
  /// or after `limit`. Returns the time up to which they hold, unless an input changes.
  Time look_ahead(PinMask pins, Time limit, std::vector<Sample>& out);

  /// Sets bound ports directly, for a chip that follows an outside clock instead of a timeline.
  void write_ports(PinMask levels);
  /// Leaves the bound ports to `write_ports` from now on.
  void stop_playing() { playing_ = false; }

 private:
  struct Listener {
    SampleSink* sink;
    PinMask pins;
  };

  void end_of_elaboration() override;
  void play();
  Time decide_from(Time time);
  void render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const;
  [[noreturn]] void blame_timeline(const char* rule) const;
  std::optional<Chip::Reporting> report_as_chip() const;

  Timeline& timeline_;
  const Chip* chip_ = Chip::around(this);
  std::array<OutputPin*, 64> ports_{};
  std::array<sc_core::sc_signal_inout_if<bool>*, 64> signals_{};
  PinMask bound_ = 0;
  PinMask written_ = 0;
  bool first_write_ = true;
  bool playing_ = true;
  sc_event due_;
  sc_event replan_;
  std::vector<Sample> plan_;
  std::size_t next_ = 0;
  Time plan_end_{};

  std::vector<Listener> listeners_;
  PinMask listened_ = 0;
  Time told_until_{};
  std::vector<Sample> batch_;
};

}  // namespace camsim
