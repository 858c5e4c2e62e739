// The quick model of a CCD: whole lines move, on the line-rate pins alone. It trusts the vertical
// clocks to be a proper four-phase sequence, and the horizontal ones to empty each line.
// `ChargeCcd` is the detailed one.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "models/imaging/sensor/photodiodes.hpp"

namespace camsim::imaging {

class FastCcd {
 public:
  /// The drive pins that `follow` needs.
  static constexpr PinMask pins =
      mask_of(drive::XV2, drive::XV4, drive::XSG1, drive::XSG2, drive::XSUB);

  /// A CCD that holds no charge. `world` must outlive it.
  FastCcd(const CcdType& type, World& world);

  /// The photodiodes, which know the exposure and the blemishes.
  Photodiodes& photodiodes() { return photodiodes_; }
  const Photodiodes& photodiodes() const { return photodiodes_; }

  /// Follows the pins in `changed` to their `levels`, and returns whether a line has just moved
  /// into the horizontal register. Unless it is `wanted`, that line's pixels are not worked out.
  bool follow(Time at, PinMask levels, PinMask changed, bool wanted = true);

  /// The last wanted line, in electrons, with its optical black but without the dummy bits. The
  /// span stays valid, and shows each later line in turn.
  std::span<const int> line() const;
  /// `line()` less `electron_bias`, which is quicker to have.
  std::span<const Word> biased_line() const { return biased_line_; }

 private:
  void read_out(bool mixes_across_stages);
  void update_line() const;
  std::optional<int> delivered_stage(int gate, int stage) const;
  std::uint16_t* packets_in(int stage);
  void bloom();
  void transfer(Time at, bool wanted);

  Photodiodes photodiodes_;
  // Mostly a stage holds just what the last readout gave, and that is read where it lies.
  // Otherwise it is in `packets_`. The stages before `next_stage_` have left.
  std::array<const Photodiodes::Delivery*, 2> deliveries_{};
  int first_gate_ahead_ = 0;
  std::vector<bool> in_packets_;
  Packets packets_;
  int next_stage_ = 0;
  std::array<Time, 2> gate_opened_{never, never};
  std::vector<Word> biased_line_;
  mutable std::vector<int> line_;
  mutable bool line_in_use_ = false;  // A caller may keep its span, so from then on it is kept up.
};

}  // namespace camsim::imaging
