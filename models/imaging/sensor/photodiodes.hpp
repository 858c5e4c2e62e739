// The part of a CCD that both levels of the model share: how light becomes charge.
#pragma once

#include <array>
#include <optional>

#include "models/common/ccd_pins.hpp"
#include "models/imaging/scene/world.hpp"
#include "models/imaging/sensor/ccd_type.hpp"
#include "models/imaging/sensor/sensing.hpp"

namespace camsim::imaging {

/// One row of charge packets for each stage of the vertical register.
using Packets = Plane<std::uint16_t>;

class Photodiodes {
 public:
  struct Blemish {
    int row;
    int column;
    double dark_factor;
  };

  Photodiodes(const CcdType& type, World& world);

  const CcdType& type() const { return type_; }
  const std::vector<Blemish>& blemishes() const { return blemishes_; }

  /// When each set of rows began to collect. Gate 0 (XSG1) has the odd rows.
  void start_exposures(std::array<Time, 2> starts) { starts_ = starts; }
  const std::array<Time, 2>& exposure_starts() const { return starts_; }
  /// Of the last readout, if there has been one.
  std::optional<Time> exposure() const { return exposure_; }
  void follow_xsub(Time at, bool low);

  /// The share of its blooming margin that the substrate's voltage leaves the overflow drain.
  void set_drain_share(double share) { drain_share_ = share; }
  double drain_share() const { return drain_share_; }
  /// Lines that follow each other sooner than this would get the same noise.
  void set_line_time(Time line) { noise_period_ = std::min(noise_period_, line); }
  /// The scene has changed, so the smear that was worked out for the old one is of no more use.
  void renew_smear() { smear_time_ = never; }

  /// What one set of rows has given. Equal rows share their packets.
  struct Delivery {
    std::vector<const std::uint16_t*> stages;  ///< From the dummy line, which is empty.
    int fullest = 0;                           ///< No packet holds more.

    void add_to(Packets& packets, int ahead) const;
  };

  /// Empties one set of rows. The result lasts until that set is next emptied.
  const Delivery& empty_rows(int gate, Time at);
  /// The same, adding each row to its own stage, or to the one `ahead` of it.
  void read_out(int gate, Time at, Packets& packets, int ahead = 0);

  /// What a readout at this moment would find in one row, which stays as it is.
  void peek(int row, Time at, std::uint16_t* packets);

  /// Packets that hold too much spill into their neighbours up and down the column.
  void bloom(Packets& packets) const;

  /// Adds what a packet has picked up on its way, smear and noise, as it leaves at this time.
  /// Smear is the mean over the column, whatever way the packet really took.
  void leave_register(Time at, const std::uint16_t* packets, int* electrons);
  /// For packets that are the sum of two. The electrons are less `electron_bias`.
  void leave_register(Time at, const std::uint16_t* packets, const std::uint16_t* more,
                      Word* electrons);
  /// In place of those, for a line that nobody looks at.
  void update_smear(Time at);

  const std::uint16_t* no_packets() const { return no_packets_.data(); }

 private:
  /// All that a delivery depends on. In steady light, a still scene gives the same in each field.
  struct Exposure {
    World::View view;
    std::array<RowResponse, 2> responses;
    int dark;
    std::vector<int> blemishes;
    Overflow overflow;

    bool operator==(const Exposure&) const = default;
  };

  struct Gate {
    std::optional<Exposure> exposure;
    Packets packets;
    Delivery delivery;
  };

  Time start_of(int gate, Time at) const { return draining_ ? at : std::min(starts_[gate], at); }
  Exposure exposure_until(int gate, Time at);
  Exposure end_exposure(int gate, Time at);
  void deliver(int gate, Time at);
  int fill_row(const Exposure& exposure, int row, Time at, std::uint16_t* packets);

  CcdType type_;
  World& world_;
  std::vector<Blemish> blemishes_;
  std::array<Time, 2> starts_{};
  Time last_readout_ = never;
  std::optional<Time> exposure_;
  bool draining_ = false;
  double drain_share_ = 1;
  Time noise_period_ = 50us;
  std::vector<int> row_;
  std::vector<std::uint16_t> no_packets_;
  std::array<Gate, 2> gates_;
  std::array<Gate, 2> earlier_gates_;  // With no shutter, fields of two lengths take turns.
  std::vector<std::uint16_t> smear_;
  std::optional<std::pair<World::View, std::array<RowResponse, 4>>> smear_cause_;
  Time smear_time_ = never;
};

}  // namespace camsim::imaging
