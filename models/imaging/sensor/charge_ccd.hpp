// The charge level of the CCD: packets move gate by gate, wherever the pins take them, and the
// output is the waveform that SHP and SHD sample.
#pragma once

#include <optional>

#include "models/imaging/sensor/vertical_register.hpp"

namespace camsim::imaging {

class ChargeCcd {
 public:
  static constexpr PinMask vertical_pins = mask_of_range(drive::XV1, drive::XSUB);
  static constexpr PinMask horizontal_pins = mask_of(drive::H1, drive::H2, drive::RG);

  ChargeCcd(const CcdType& type, World& world);
  ChargeCcd(const ChargeCcd&) = delete;

  Photodiodes& photodiodes() { return photodiodes_; }
  const VerticalRegister& vertical_register() const { return vertical_; }

  void preset(PinMask levels);
  void follow(Time at, PinMask levels, PinMask changed);

  /// Electrons in a cell of the horizontal register; cell 0 is the next out.
  int horizontal_charge(int cell) const { return cells_[(first_cell_ + cell) % cells_.size()]; }
  /// Empties the next cell onto the output node, as a fall of H1 does.
  void shift_horizontally();
  void reset_node() { node_ = 0; }

  /// Against the level just after a reset. Charge pulls it down, and RG feeds through upwards.
  int output_microvolts() const;

 private:
  void take_line(const std::uint16_t* packets);

  Photodiodes photodiodes_;
  VerticalRegister vertical_{photodiodes_};
  Time now_{};
  std::vector<int> arriving_;
  std::vector<int> cells_;
  std::size_t first_cell_ = 0;
  bool h2_has_been_high_ = true;
  bool resetting_ = false;
  int node_ = 0;
};

}  // namespace camsim::imaging
