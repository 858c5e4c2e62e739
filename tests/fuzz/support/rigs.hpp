// The three serial cameras' logic, wired as their modules wire it but without the kernel, so that
// each case gets a new camera. A `field` runs the firmware alone; `film` makes a whole frame too.
#pragma once

#include <optional>

#include "models/ccb_ex37/picture.hpp"
#include "models/common/ak6480a.hpp"
#include "models/cxd4103/firmware/firmware.hpp"
#include "models/mcb100/picture_path.hpp"
#include "tests/fuzz/support/studio.hpp"

namespace camsim::fuzz {

class Ss11xRig : private cxd4103::WordBus {
 public:
  explicit Ss11xRig(Constants corrections = Constants()) : constants_(std::move(corrections)) {}

  void power_on();
  Bytes execute(const cxd4103::Packet& packet);
  void field(const imaging::FieldStatistics& seen, std::span<const cxd4103::Suspect> suspects = {});
  void film(Draws draws);
  void finish_storing();

 private:
  std::uint16_t read_word(int address) override;
  void write_word(int address, std::uint16_t word) override;
  const DriveTiming& timing();

  Constants constants_;
  const cxd4103::Mode* timed_mode_ = nullptr;
  DriveTiming timing_{};

 public:
  EepromCells cells{Ak6480a::size};
  cxd4103::Firmware firmware{*this, constants_};
  cxd4103::PortLevels ports{0x6000};  ///< NTSC, with the larger CCD.
  Time time{};
};

class Mcb100Rig {
 public:
  explicit Mcb100Rig(Constants corrections = Constants());

  /// Returns once it listens.
  void power_on();
  void field(const imaging::FieldStatistics& seen);
  void film(Draws draws);

 private:
  Constants constants_;

 public:
  EepromCells cells{mcb100::eeprom_size};
  mcb100::Controller controller{cells, constants_};
  Time time{};
};

class CcbEx37Rig {
 public:
  explicit CcbEx37Rig(Constants corrections = Constants());

  void power_on() { firmware.emplace(figures_, registers_, lens_, cells); }
  /// Returns the answers.
  Bytes field(const imaging::FieldStatistics& seen, const std::vector<ccb_ex37::Packet>& requests);
  void film(Draws draws);

  EepromCells cells{ccb_ex37::Store::size};
  std::optional<ccb_ex37::Firmware> firmware;
  bool heard = true;
  Time time{};

 private:
  Constants constants_;
  ccb_ex37::Figures figures_{constants_};
  ccb_ex37::Registers registers_{constants_};
  ccb_ex37::Lens lens_{figures_, registers_};
  DriveTiming timing_;
  Time exposure_ = never;
};

}  // namespace camsim::fuzz
