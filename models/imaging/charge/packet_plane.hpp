// The packets under one phase of a register: a row of them for each stage, with stage 0 next out.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "models/imaging/charge/chance.hpp"

namespace camsim::imaging {

/// Where a row of packets came from. It travels with the row, so that frames can be worked out from
/// the pulses alone, and a fault is blamed only if its damage is looked at.
struct Provenance {
  /// The ways in which a row is damaged, as bits.
  enum Harm : unsigned {
    levelled = 1,    ///< No barrier kept it from its neighbours.
    cut = 2,         ///< A phase fell in the middle of its well.
    hurried = 4,     ///< Too short an overlap left some of it behind.
    overlaid = 8,    ///< It met much charge of another exposure.
    overflowed = 16  ///< It was more than a well holds.
  };

  int exposure = 0;  ///< Counts from 1. It is 0 for a row that came in empty at the far end.
  /// The sensor's rows that it has, counting from the register's output; -1 if it has none.
  int first_row = -1, last_row = -1;
  unsigned gates = 0;  ///< A bit for each transfer gate that has added to it.
  unsigned harms = 0;

  /// Makes this the provenance of the sum of both rows.
  void absorb(const Provenance& other);
};

class PacketPlane {
 public:
  /// What is known of a stage's row as a whole.
  struct Stage {
    bool is_used = false;
    std::int64_t electrons = 0;
    double loss_mark = 0;  ///< `TransferLoss::mark` when its charge came in.
    Provenance from = {};
  };

  /// An empty plane, which takes no memory until it gets charge. No packet grows past `ceiling`.
  PacketPlane(int stages, int width, int ceiling)
      : stage_count_(stages),
        width_(width),
        stride_(width == 1 ? 1 : (width + cache_line - 1) / cache_line * cache_line),
        ceiling_(ceiling) {}

  /// Whether no stage is in use.
  bool empty() const { return used_ == 0; }
  /// Whether the plane has taken its memory.
  bool has_memory() const { return !packets_.empty(); }
  /// The electrons of one packet.
  int charge(int stage, int column) const { return empty() ? 0 : row(stage)[column]; }
  /// The electrons of all packets.
  std::int64_t electrons() const;
  /// The electrons that have gone past the ceiling, or off an end, since the plane was made.
  std::int64_t lost() const { return lost_; }
  /// Whether a packet may hold more than `capacity`.
  bool may_exceed(int capacity) const { return fullest_ > capacity; }

  /// Adds `packets` to the row of a stage.
  void add(int stage, std::span<const int> packets, double loss_mark, const Provenance& from);
  /// For a plane that is one packet wide: adds `packets` to the stages from `first` on.
  void add_to_stages(int first, std::span<const int> packets, double loss_mark);
  /// Moves all of `other` into this plane.
  void take_all_of(PacketPlane& other);
  /// Moves the smaller half of each packet into `other`, which must be empty.
  void give_half_to(PacketPlane& other);
  /// Moves every row one stage on. The row of stage 0 goes to `packets`, and is described by the
  /// result.
  Stage shift_out(std::span<int> packets);
  /// For a plane that is one packet wide: moves it on by a stage for each of `packets`, which get
  /// those that leave.
  void shift_out_stages(std::span<int> packets);
  /// Moves every row one stage back. The last row is lost.
  void shift_back();
  /// Spreads the charge of each column evenly along it.
  void level_out();
  /// Spills what packets hold beyond `capacity` into their neighbours up and down the column.
  void bloom(int capacity);
  /// Empties the plane, and returns how many electrons it had.
  std::int64_t drain();

 private:
  static constexpr int cache_line = 16;  // Packets.

  /// Stages of one packet each, of which the same is known.
  struct Line {
    int first, end;
    double loss_mark;
  };

  int slot_of(int stage) const {
    return first_ + stage - (first_ + stage >= stage_count_ ? stage_count_ : 0);
  }
  std::size_t start_of(int stage) const {
    return origin_ + static_cast<std::size_t>(slot_of(stage)) * stride_;
  }
  int* row(int stage) { return &packets_[start_of(stage)]; }
  const int* row(int stage) const { return &packets_[start_of(stage)]; }
  Stage& about(int stage) {
    if (line_) book_line();
    return stages_[slot_of(stage)];
  }
  template <typename Visit>
  void for_stretches(int first, int count, const Visit& visit);
  void book_line();
  void advance_line(int stages);
  void book_addition(int stage, const Stage& added, int fullest);
  void take_memory();
  std::int64_t empty_stage(int stage);
  void rebook(int stage, std::int64_t total, const Stage& source, Provenance::Harm harm);

  int stage_count_;
  int width_;
  int stride_;  // Rows begin on cache lines, and end in empty packets.
  int ceiling_;
  std::vector<int> packets_;
  std::size_t origin_ = 0;
  std::vector<Stage> stages_;
  // A horizontal register mostly holds one line and nothing else. That is not in `stages_`, until
  // something happens to it other than leaving.
  std::optional<Line> line_;
  int first_ = 0;  // The slot of stage 0, so that rows move without being copied.
  int used_ = 0;
  int fullest_ = 0;
  std::int64_t lost_ = 0;
};

}  // namespace camsim::imaging
