// A CCD's register of two, three or four phases, upright or across. All its stages and columns
// share their clocks, so the charge under each phase is one plane, and a move acts on whole planes.
//
// With three or four phases, a run of high ones is a well, and its charge leaves a phase as that
// falls. Two phases have a barrier built into each, so that charge runs forwards whenever its own
// phase is low and the other high.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "models/common/time.hpp"
#include "models/imaging/charge/packet_plane.hpp"
#include "models/imaging/charge/transfer_loss.hpp"

namespace camsim::imaging {

class ShiftRegister {
 public:
  struct Shape {
    int phases;  ///< 2, 3 or 4. Charge runs from phase 0 upwards, and leaves from the last.
    int stages;
    int width;                             ///< Packets side by side.
    int capacity = Chance::largest_count;  ///< What a packet holds beyond this, it spills.
    int ceiling = Chance::largest_count;   ///< What it gets beyond this is lost at once.
    double efficiency = 1;                 ///< The share of a packet that a sound step moves on.
    Time transfer_time = {};               ///< A shorter overlap leaves charge behind.
    /// For four phases: whether a packet needs two of them, so that it must first flow into the
    /// second one ahead.
    bool needs_two_phases = false;
    /// For two phases: a fixed gate follows the last, so its fall alone lets a packet out.
    bool has_output_gate = false;
  };

  /// Something that the phases have done, and that sound ones do not.
  struct Mishap {
    Provenance::Harm harm;  ///< `levelled`, `cut` or `hurried`.
    int phase;              ///< The one whose edge did it.
    Time at;
    Time overlap = {};  ///< For `hurried`.
  };

  /// Gets each row that leaves, and may change it. `is_step` is false for stray charge that slips
  /// out between steps. It must be set before any phase moves.
  std::function<void(std::span<int> packets, const Provenance& from, bool is_step)> on_leave;
  /// If set, this is called before each step, with 1 for a step forwards and -1 for one back.
  std::function<void(int direction)> before_step;
  /// If set, this is told of each mishap before it acts, whether or not there was charge to harm.
  std::function<void(const Mishap&)> on_mishap;

  /// An empty register whose phases are all low. `chance` must outlive it.
  ShiftRegister(const Shape& shape, Chance& chance);
  ShiftRegister(const ShiftRegister&) = delete;

  /// What it was made with.
  const Shape& shape() const { return shape_; }
  /// A bit for each phase that is high.
  unsigned phases() const { return high_; }
  /// Sets the phases at power-on, when there is no charge to move.
  void preset(unsigned high);
  /// Moves the charge as the phases go to these levels. Calls must come in order of time.
  void set_phases(Time at, unsigned high) {
    if (high != high_) shape_.phases == 2 ? follow_slope(at, high) : follow_wells(at, high);
  }
  /// Makes one sound step forwards, and leaves the phases as they are.
  void step() { release(home_, true); }

  /// All that decides what the phases' next edges do to a plain register.
  struct Stance {
    unsigned high;
    int home;
    bool first_has_risen;

    bool operator==(const Stance&) const = default;
  };
  /// A register is plain if it has two phases and is one packet wide, and a step does nothing but
  /// move its packets on. Edges that leave it in the stance that they found then make the same
  /// steps whenever they come again. Any other register has no stance.
  std::optional<Stance> stance() const {
    if (!is_plain_ || before_step || !under_[1 - home_]->empty()) return std::nullopt;
    return Stance{high_, home_, first_has_risen_};
  }
  /// For a register that has a `stance`: makes a step for each of `packets`, which get those that
  /// leave in place of `on_leave`.
  void step(std::span<int> packets) {
    under_[home_]->shift_out_stages(packets);
    travel_ += std::ssize(packets);
  }

  /// Adds a row of packets to a stage, under the phase where the register's own packets are.
  void add(int stage, std::span<const int> packets, const Provenance& from = {}) {
    add_under(home_, stage, packets, from);
  }
  /// Adds a row of packets to a stage, under the given phase.
  void add_under(int phase, int stage, std::span<const int> packets, const Provenance& from = {});
  /// For a register that is one packet wide: adds `packets` to the stages from `first` on.
  void add_to_stages(int first, std::span<const int> packets) {
    plane_for_charge(home_).add_to_stages(first, packets, loss_.mark());
  }
  /// Empties the register, and returns how many electrons it had.
  std::int64_t drain();

  /// Electrons under a phase. A well's charge is all booked under one of its phases.
  int charge(int phase, int stage, int column) const {
    return under_[phase]->charge(stage, column);
  }
  /// Electrons in a stage, under all of its phases.
  int charge(int stage, int column) const;
  /// The electrons in the whole register.
  std::int64_t electrons() const;
  /// The electrons that have overflowed or run off the far end since power-on.
  std::int64_t lost() const;
  /// By how many stages the packets have moved towards the output since power-on.
  Tick travel() const { return travel_; }

 private:
  void follow_slope(Time at, unsigned high);
  void follow_wells(Time at, unsigned high);
  void raise(Time at, int phase);
  void lower(Time at, int phase);
  void hand_over(Time at, int phase, Time overlap);
  void move(int phase, int direction, bool is_step);
  void release(int phase, bool is_step);
  void split(int phase);
  void level_out(int phase);
  PacketPlane& plane_for_charge(int phase);
  int beside(int phase, int direction) const;
  bool is_up(int phase) const { return (high_ >> phase & 1) != 0; }
  bool has_packets(int phase) const { return phase == home_ || !under_[phase]->empty(); }

  Shape shape_;
  bool is_plain_;
  std::vector<PacketPlane> planes_;
  std::array<PacketPlane*, 4> under_{};
  TransferLoss loss_;
  std::vector<int> leaving_;
  unsigned high_ = 0;
  int home_ = 0;  // The phase with the register's packets, even while they are empty.
  std::array<Time, 4> rose_{};
  std::array<Time, 4> fell_{};
  Time slope_since_ = never;
  bool first_has_risen_ = true;  // Since the last step.
  bool is_level_ = false;
  Tick travel_ = 0;
};

}  // namespace camsim::imaging
