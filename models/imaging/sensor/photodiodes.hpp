// How light becomes charge: the part of a CCD that `FastCcd` and `ChargeCcd` share. Rows count from
// the first of optical black. Sensor gate 0 (XSG1) empties the odd rows, and gate 1 the even ones.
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
  /// A pixel with `dark_factor` times the usual dark current on top of its own.
  struct Blemish {
    int row;
    int column;
    double dark_factor;
  };

  /// `world` must outlive the photodiodes. Its seed places the blemishes.
  Photodiodes(const CcdType& type, World& world);

  /// The kind of CCD that they belong to.
  const CcdType& type() const { return type_; }
  /// The blemishes, whose rows and columns count the optical black too.
  const std::vector<Blemish>& blemishes() const { return blemishes_; }

  /// Sets when the rows of each gate began to collect.
  void start_exposures(std::array<Time, 2> starts) { starts_ = starts; }
  /// When the rows of each gate began to collect.
  const std::array<Time, 2>& exposure_starts() const { return starts_; }
  /// How long the last readout's rows had collected, or nothing before the first readout.
  std::optional<Time> exposure() const { return exposure_; }
  /// Follows the electronic shutter: all rows are drained while XSUB is `low`, and collect from its
  /// rise.
  void follow_xsub(Time at, bool low);

  /// Sets the share of its blooming margin that the substrate's voltage leaves the overflow drain.
  void set_drain_share(double share) { drain_share_ = share; }
  /// The last value given to `set_drain_share`, or 1.
  double drain_share() const { return drain_share_; }
  /// Tells how soon a line can follow another, so that each gets noise of its own. Only times under
  /// 50 us matter.
  void set_line_time(Time line) { noise_period_ = std::min(noise_period_, line); }
  /// Has the smear worked out again for the next line. Call it when the scene is replaced.
  void renew_smear() { smear_time_ = never; }

  /// The packets that one gate's rows have given. Equal rows share their packets.
  struct Delivery {
    std::vector<const std::uint16_t*> stages;  ///< From the dummy line, which is empty.
    int fullest = 0;                           ///< No packet holds more.
    std::vector<int> fullest_in_stage = {};    ///< The same for each stage.

    /// Adds each row of packets to its own stage of `packets`, or to the one `ahead` stages higher.
    void add_to(Packets& packets, int ahead) const;
  };

  /// Empties the rows of `gate`, and starts their next exposure. The result lasts until they are
  /// next emptied.
  const Delivery& empty_rows(int gate, Time at);
  /// `empty_rows`, and then `Delivery::add_to` on the result.
  void read_out(int gate, Time at, Packets& packets, int ahead = 0);

  /// Writes the packets that a readout at this moment would find in `row`, without emptying it.
  void peek(int row, Time at, std::uint16_t* packets);

  /// Spills what `packets` hold beyond their capacity into their neighbours up and down the column.
  void bloom(Packets& packets) const;

  /// Writes the `electrons` of a row of packets that leaves the vertical register at this time,
  /// with its smear and noise. Smear is the mean over the column, whatever way the packet really
  /// took.
  void leave_register(Time at, const std::uint16_t* packets, int* electrons);
  /// `leave_register` for the sum of two rows of packets. These `electrons` are less
  /// `electron_bias`.
  void leave_register(Time at, const std::uint16_t* packets, const std::uint16_t* more,
                      Word* electrons);
  /// Keeps the smear up to date. Call it in place of `leave_register` for a line that nobody looks
  /// at, so that later lines come out the same.
  void update_smear(Time at) {
    if (at < smear_time_ || at - smear_time_ >= smear_period) work_out_smear(at);
  }

  /// A row of empty packets.
  const std::uint16_t* no_packets() const { return no_packets_.data(); }

 private:
  static constexpr Time smear_period = 20ms;

  /// All that a delivery depends on, apart from the view. In steady light it is the same in each
  /// field.
  struct Exposure {
    std::array<RowResponse, 2> responses;
    int dark;
    std::vector<int> blemishes;
    Overflow overflow;

    bool operator==(const Exposure&) const = default;
  };

  struct Gate {
    std::optional<Exposure> exposure;
    World::View view{};
    Packets packets;
    bool shares_rows = false;  // If not, each row of photodiodes has its own of `packets`.
    Delivery delivery;
  };

  Time start_of(int gate, Time at) const { return draining_ ? at : std::min(starts_[gate], at); }
  Exposure exposure_until(int gate, Time at);
  Exposure end_exposure(int gate, Time at);
  void deliver(int gate, Time at);
  void deliver_anew(int gate, const Scene::Region& region, Time at);
  int fill_row(const Exposure& exposure, int row, Time at, std::uint16_t* packets);
  int expose(const Exposure& exposure, const SceneRow& light, int row, int left, int right,
             std::uint16_t* packets);
  void work_out_smear(Time at);

  CcdType type_;
  World& world_;
  std::vector<Blemish> blemishes_;
  std::vector<bool> is_blemished_;  // For each row.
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
