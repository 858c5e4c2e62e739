// EEPROM images in binary and Intel HEX, the i2cdump preset, and what each chip makes of them.
#include <algorithm>

#include "models/ccb_ex37/command_table.hpp"
#include "sim/base/numbers.hpp"
#include "sim/formats/intel_hex.hpp"
#include "sim/simulation/eeprom_file.hpp"
#include "sim/simulation/register_preset.hpp"
#include "tests/fuzz/support/rigs.hpp"
#include "tests/fuzz/support/sensor_bench.hpp"

namespace camsim::fuzz {
namespace {

constexpr unsigned images_per_frame = 64;

/// Through a file, as a user's image comes.
void load_through_file(const Bytes& image, EepromCells& cells) {
  const Path file = scratch_file("image.bin", std::string(image.begin(), image.end()));
  const auto refusal = refusal_of([&] { load_eeprom_image(file, cells); });
  // Nothing but colons, digits and blanks is taken for Intel HEX.
  if (refusal) return require_line(*refusal, file);
  require(cells.image() == image || image[0] == ':' || image[0] <= ' ', "an image loads as it is");
}

/// `start`, the input, and then odd bytes up to the EEPROM's size.
void fill_cells(EepromCells& cells, Bytes start, Case& input) {
  Draws draws(input.byte());
  while (start.size() < cells.image().size())
    start.push_back(input.ended() ? draws.odd_byte() : input.byte());
  load_through_file(start, cells);
}

void boot_ss11x(Case& input, bool vouched) {
  Ss11xRig rig;
  fill_cells(rig.cells, vouched ? Bytes{0x41, 0x03} : Bytes{}, input);
  rig.power_on();
  Draws draws = input.draws();
  for (int n = 0; n < 4; ++n) {
    rig.ports = draws.below(1 << 16);
    rig.field(made_up_field(draws.odd_byte()));
  }
  if (input.one_in(images_per_frame)) rig.film(draws);
}

void boot_mcb100(Case& input, bool vouched) {
  Mcb100Rig rig;
  fill_cells(rig.cells, vouched ? Bytes{0x9D} : Bytes{}, input);
  rig.power_on();
  Draws draws = input.draws();
  for (int n = 0; n < 8; ++n) rig.field(made_up_field(draws.odd_byte()));
  if (input.one_in(images_per_frame)) rig.film(draws);
}

void boot_ccb_ex37(Case& input, bool vouched) {
  using namespace ccb_ex37;
  CcbEx37Rig rig;
  rig.power_on();
  const auto ask = [&](Command command, Bytes data) {
    rig.field(made_up_field(0x1C), {Packet{command, 0, std::move(data)}});
    for (int n = 0; n < 4; ++n) rig.field(made_up_field(0x1C), {});
  };
  // A record counts only with its checksum, which is the last cell that saving it writes.
  std::vector<std::size_t> record;
  rig.cells.programmed = [&](std::size_t address, Byte /*old*/, Byte wanted) {
    record.push_back(address);
    return wanted;
  };
  ask(TRC_STA_PRE, {1});
  rig.cells.programmed = nullptr;
  require(!record.empty(), "a preset is saved");
  fill_cells(rig.cells, Bytes(vouched ? record.front() : 0), input);
  if (vouched) {
    Byte sum = 0;
    for (const std::size_t at : std::span(record).first(record.size() - 1))
      sum += rig.cells.read(at);
    rig.cells.write(record.back(), ~sum);
  }
  ask(RRQ_ID, {});
  ask(TRC_LDA_PRE, {1});
  if (input.one_in(images_per_frame)) rig.film(input.draws());
}

void boot_mb86s02(Case& input, bool vouched) {
  SensorBench& bench = SensorBench::fresh();
  const Byte version = bench.sensor.registers().byte(0);
  fill_cells(bench.cells, vouched ? Bytes{version} : Bytes{}, input);
  bench.powered_down.write(true);  // So that the time costs no pixels.
  bench.reset(true);
  SensorBench::run(15ms);
  const mb86s02::Registers& registers = bench.sensor.registers();
  require(!bench.sensor.loading() && registers.is("IDR.LOADED") == (bench.cells.read(0) == version),
          "the sensor loads an image that starts with its version");
  bench.powered_down.write(false);
  SensorBench::run(1us);
  if (input.one_in(images_per_frame)) bench.film(input.draws());
}

void read_as_image(std::string_view text, std::string_view name) {
  EepromCells cells(I2cEeprom::size);
  const Path file = scratch_file(name, text);
  if (const auto refusal = refusal_of([&] { load_eeprom_image(file, cells); })) {
    if (!refusal->starts_with(file.string() + " has ")) require_line(*refusal, file);
    require(cells.image() == Bytes(I2cEeprom::size, EepromCells::blank), "a refusal loads nothing");
    return;
  }
  Bytes again(I2cEeprom::size);
  read_intel_hex(to_intel_hex(cells.image()), "saved", again);
  require(again == cells.image(), "an image that is saved loads the same", again);
}

void read_as_preset(Case& input) {
  const Path file = scratch_file("preset.txt", input.text());
  BoardOptions options{.board = "mb86s02"};
  if (const auto refusal = refusal_of([&] { add_register_preset(file, options); })) {
    if (!refusal->starts_with(file.string() + " gives no ")) require_line(*refusal, file);
    return;
  }
  static const mb86s02::Registers defaults;
  mb86s02::Registers preset = defaults;
  for (const Assignment& assignment : options.set) {
    require_line(assignment.where + ": ", file);
    const auto field = std::ranges::find(defaults.fields(), assignment.name, &Field::name);
    require(field != defaults.fields().end(), "a preset names fields", assignment.name);
    const auto value = parse_integer(assignment.value, 0, (1 << field->bits.width) - 1);
    preset.set(field->bits, static_cast<int>(value));
  }
  if (!input.one_in(images_per_frame)) return;
  SensorBench& bench = SensorBench::fresh();
  for (int address = 0; address < mb86s02::register_count; ++address)
    bench.sensor.store(address, preset.byte(address));
  bench.film(input.draws());
}

}  // namespace

// A first byte below 8 chooses a chip, and whether its image is made to pass for valid. Any other
// input is a file's text.
void fuzz_eeprom(Case& input) {
  constexpr void (*chips[])(Case&, bool) = {boot_ss11x, boot_mcb100, boot_ccb_ex37, boot_mb86s02};
  if (const Byte first = input.byte(); first < 8) return chips[first % 4](input, first < 4);
  read_as_image(input.text(), "image.hex");
  read_as_image(input.text(), "image.bin");
  read_as_preset(input);
}

}  // namespace camsim::fuzz
