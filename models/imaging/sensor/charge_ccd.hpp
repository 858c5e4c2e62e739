// The CCD of our camera boards in detail: packets move gate by gate, wherever the pins take them,
// and the output is the waveform that SHP and SHD sample. Its light and noise are those of
// `FastCcd`, so that under sound pulses both give the same bytes.
#pragma once

#include <optional>

#include "models/imaging/charge/sampled_node.hpp"
#include "models/imaging/sensor/vertical_register.hpp"

namespace camsim::imaging {

class ChargeCcd {
 public:
  static constexpr PinMask vertical_pins = mask_of_range(drive::XV1, drive::XSUB);
  static constexpr PinMask horizontal_pins = mask_of(drive::H1, drive::H2, drive::RG);

  /// A CCD that holds no charge. `world` must outlive it.
  ChargeCcd(const CcdType& type, World& world);
  ChargeCcd(const ChargeCcd&) = delete;

  /// The photodiodes, which know the exposure and the blemishes.
  Photodiodes& photodiodes() { return photodiodes_; }
  /// The vertical register, for a look at the charge under its gates.
  const VerticalRegister& vertical_register() const { return vertical_; }

  /// Sets the pins' levels at power-on, without moving any charge.
  void preset(PinMask levels);
  /// Moves charge as the pins in `changed` go to their `levels`. Calls must come in order of time.
  void follow(Time at, PinMask levels, PinMask changed);
  /// The part of `follow` that comes first, and is for the `vertical_pins`.
  void follow_vertical(Time at, PinMask levels, PinMask changed);

  /// Electrons in a cell of the horizontal register; cell 0 is the next out.
  int horizontal_charge(int cell) const { return horizontal_.charge(cell, 0); }
  /// Empties the next cell onto the output node, as a fall of H1 does.
  void shift_horizontally() { horizontal_.step(); }
  /// Empties all its cells in turn, and returns the electrons that they had until the next call.
  std::span<const int> shift_line_out();
  /// Empties the output node, as a pulse on RG does.
  void reset_node() { node_.empty(); }

  /// The output, against its level just after a reset. Charge pulls it down, and RG feeds through
  /// upwards.
  int output_microvolts() const { return -node_.level() * CcdPhysics::microvolts_per_electron; }
  /// The output node, and a sampler for it.
  SampledNode& node() { return node_; }

  /// Follows `passes` passes of a cycle of at most `Repeat::most_steps` samples. `follow_pass(n)`
  /// must take pass n edge by edge, and return whether the next would make the very same calls, and
  /// move no vertical pin. Once such a pass leaves the register as it found it, the rest are done
  /// at once, and `node` has their signals. Returns how many went edge by edge.
  template <typename FollowPass>
  int follow_cycle(int passes, const FollowPass& follow_pass) {
    for (int done = 1; done <= passes; ++done) {
      const std::optional<ShiftRegister::Stance> before = horizontal_.stance();
      node_.begin_pass();
      if (follow_pass(done - 1) && done < passes && before && before == horizontal_.stance())
        return repeat_pass(passes - done), done;
    }
    return passes;
  }
  /// How many passes `follow_cycle` has not had to take edge by edge.
  Tick passes_saved() const { return passes_saved_; }

 private:
  void take_line(const std::uint16_t* packets);
  std::span<const int> shift_out(int cells);
  void repeat_pass(int passes);

  Photodiodes photodiodes_;
  VerticalRegister vertical_{photodiodes_};
  Time now_{};
  std::vector<int> arriving_, leaving_;
  Chance no_chance_{0};
  ShiftRegister horizontal_;
  SampledNode node_;
  Tick passes_saved_ = 0;
};

}  // namespace camsim::imaging
