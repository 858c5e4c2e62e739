// Plays a chip's Timeline to whoever observes it, and to nobody else.
//
// Bound ports cost one kernel event for each edge. Listeners cost none: they get the past in
// batches. With neither, the kernel sleeps and the timeline catches up when it is next asked.
#pragma once

#include <array>

#include "models/common/pins.hpp"
#include "models/common/systemc.hpp"

namespace camsim {

class EdgePlayer : public Module {
 public:
  EdgePlayer(const sc_module_name& name, Timeline& timeline);

  /// Drives `port`, if it gets bound, from one bit of the timeline.
  void connect(int bit, OutputPin& port) { ports_[bit] = &port; }

  /// From now on `sink` gets at least these pins. An empty mask ends that.
  void listen(SampleSink& sink, PinMask pins);

  /// Gives listeners all that lies before now, and brings the timeline up to now.
  void catch_up();

  /// Runs `edit`, which alters the timeline from now on.
  template <typename Edit>
  void change(Edit edit) {
    catch_up();
    edit();
    if (bound_ != 0) replan_.notify(sc_core::SC_ZERO_TIME);
  }

  PinMask levels();
  /// None of these pins changes before this time, unless an input does.
  Time steady_until(PinMask pins);
  /// Appends the present levels and the changes that are decided, but none at or after `limit`.
  /// Returns the time up to which they hold, unless an input changes.
  Time look_ahead(PinMask pins, Time limit, std::vector<Sample>& out);

  /// Sets bound ports directly, for a chip that follows an outside clock instead of a timeline.
  void write_ports(PinMask levels);
  void stop_playing() { playing_ = false; }

 private:
  struct Listener {
    SampleSink* sink;
    PinMask pins;
  };

  void end_of_elaboration() override;
  void play();

  Timeline& timeline_;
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
