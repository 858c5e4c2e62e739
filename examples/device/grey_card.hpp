// A made-up chip that sends pictures of one grey: 128 x 96 pixels, 25 frames a second.
//
//   RXD TXD   9600 baud. Each byte sets the grey, and is answered with the grey that it replaces.
//   SCL SDA   The registers, at 2Ah. A write's first byte sets the address, which then counts on.
//   XRST      Low resets the chip.
//   HD VD     Low at the start of each line, and in the first line of each frame.
//   VALID     High in the lines of the picture.
//
// Not modelled: pins for the pixels, and a sensor. The chip looks at no scene.
#pragma once

#include "models/common/assumption.hpp"
#include "models/common/chip.hpp"
#include "models/common/i2c_target.hpp"
#include "models/common/registers.hpp"
#include "models/common/report.hpp"
#include "models/common/task_process.hpp"
#include "models/common/uart.hpp"
#include "models/imaging/output/picture.hpp"

namespace grey_card {

using camsim::Access, camsim::Byte, camsim::Origin;

inline constexpr camsim::Raster raster{
    .clock = {1'000'000}, .clocks_per_line = 400, .lines_per_frame = 100, .fields_per_frame = 1};
inline constexpr int width = 128;
inline constexpr int height = 96;
inline constexpr int i2c_address = 0x2A;

/// The name; the address, lowest bit and width; the default, and where that comes from.
inline constexpr camsim::FieldSpec fields[] = {
    {"ID", {0x00}, 0x47, Origin::documented, "tells the chip's type", Access::read_only},
    {"MODE.NEGATIVE", {0x01, 0, 1}, 0, Origin::documented, "1 turns the picture over"},
    {"MODE.STRIPES", {0x01, 1, 1}, 0, Origin::documented, "1 makes every second stripe black"},
    {"STRIPE", {0x02}, 15, Origin::assumed, "the width of a stripe, less 1"},
};
inline constexpr int register_count = 3;
using Registers = camsim::NamedRegisters<fields, register_count>;

inline constexpr camsim::Rule no_register{"grey-card.no-register",
                                          "write to addresses 00h to 02h only"};
inline constexpr camsim::Rule rules[] = {no_register};

inline constexpr camsim::Assumption assumptions[] = {
    camsim::assume::chosen("timing", "A frame shows the grey and the registers of its start.")};

class GreyCard : public camsim::Chip, private camsim::I2cDevice {
 public:
  camsim::InputPin XRST{"XRST", true};
  camsim::OutputPin HD{"HD"}, VD{"VD"}, VALID{"VALID"};
  camsim::Uart uart{"uart", 9600};
  camsim::I2cTarget i2c{"i2c", *this};

  GreyCard(const camsim::sc_module_name& name, camsim::Constants& constants);

  Registers& registers() { return registers_; }
  camsim::imaging::VideoOutput& video() { return video_; }
  Byte level() const { return level_; }
  int line() const { return line_; }

 private:
  void reset();
  void take_level(Byte level);
  camsim::Task<> scan();
  camsim::imaging::Picture paint() const;

  bool select(int address, bool read) override;
  bool write(Byte byte) override;
  Byte read() override;
  std::optional<bool> lives_at(int address) const override { return address == i2c_address; }

  Registers registers_;
  camsim::imaging::VideoOutput video_;
  Byte first_level_;
  int hd_width_;
  Byte level_;
  int line_ = 1;
  Byte address_ = 0;
  bool expects_address_ = false;
  camsim::TaskProcess scanner_{"scan", [this] { return scan(); }};
};

}  // namespace grey_card
