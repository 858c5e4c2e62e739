#include "sim/boards/board.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <functional>
#include <utility>

#include "models/common/diagnostics.hpp"
#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim {

Board::Board(const sc_module_name& name) : Module(name) {
  names_.add_probe("time", "simulated seconds since power-on", [] { return to_seconds(now()); });
  on("end_pulse", {pulse_.over}, [this] { std::exchange(pulse_.wire, nullptr)->write(true); });
  on("end_unseen_pulse", {unseen_pulse_.over},
     [this] { hold_low(*std::exchange(unseen_pulse_.wire, nullptr), false); });
}

void Board::describe(BoardDescription description) {
  const auto require = [this](bool given, std::string_view what) {
    if (!given) fail("the description of the board {} lacks {}", basename(), what);
  };
  if (description_) fail("the board {} describes itself twice", basename());
  const auto& serial = description.buses.serial;
  const HostSpi* spi = description.buses.spi;
  const auto& video = description.video;
  const auto& oscillator = description.oscillator;
  require(description.raster != nullptr, "raster");
  require(description.supply.restart != nullptr, "supply.restart");
  require(!serial || (serial->host->device_baud && serial->host->device_busy),
          "its serial host's device_baud or device_busy");
  require(spi == nullptr || spi->next_opening, "its SPI host's next_opening");
  require(!video || (video->output != nullptr && video->signal), "video.output or video.signal");
  require(!description.storage || description.storage->cells != nullptr, "storage.cells");
  require(!description.driven || (description.driven->connect && description.driven->finish),
          "driven.connect or .finish");
  const Bypass* bypass =
      description.driven && description.driven->bypass ? &*description.driven->bypass : nullptr;
  require(bypass == nullptr || (bypass->follow && bypass->levels && bypass->update_wires),
          "driven.bypass.follow, .levels or .update_wires");
  require(!oscillator || (oscillator->in_use && oscillator->fit), "oscillator.in_use or .fit");

  const auto add_probe = [this](const char* name, const std::optional<Probe>& probe) {
    if (probe) names_.add_probe(name, probe->description, probe->read);
  };
  add_probe("exposure", description.probes.exposure);
  add_probe("gain", description.probes.gain);
  add_probe("field", description.probes.field);
  add_probe("line", description.probes.line);
  if (description.main_chip != nullptr)
    Diagnostics::current().set_main_chip(*description.main_chip);
  description_ = std::move(description);
}

const BoardDescription& Board::description() const {
  if (!description_) fail("the constructor of the board {} has not called describe", basename());
  return *description_;
}

Raster Board::raster() const {
  const Raster raster = description().raster();
  if (raster.clock.numerator < 1 || raster.clock.denominator < 1 || raster.clocks_per_line < 1 ||
      raster.lines_per_frame < 1 || raster.fields_per_frame < 1 || raster.fields_per_frame > 2) {
    fail(
        "the raster of the board {} needs a clock, clocks in a line, lines in a frame, and 1 or 2 "
        "fields",
        basename());
  }
  return raster;
}

BoardPin Board::pin(std::string_view name) const {
  if (!description_ && names_.find(name) == nullptr)
    fail("the board {} refers to a pin {}, which it has not added", basename(), name);
  const Property& property = names_.at(name, Property::Kind::pin);
  return {property.name, property.pin.bit};
}

bool Board::ready() const {
  const Supply& supply = description().supply;
  return powered_ && (!supply.ready || supply.ready()) && pulse_.wire == nullptr &&
         unseen_pulse_.wire == nullptr;
}

void Board::reset() const {
  if (on_host_action) on_host_action();
  description().supply.restart();
}

void Board::catch_up() {
  monitor_.flush();
  if (description_ && description_->catch_up) description_->catch_up();
}

HostSerial* Board::serial() const {
  const auto& bus = description().buses.serial;
  return bus ? bus->host : nullptr;
}

HostI2c* Board::i2c() const {
  const auto& bus = description().buses.i2c;
  return bus ? bus->host : nullptr;
}

EepromCells* Board::eeprom() const {
  const auto& storage = description().storage;
  return storage ? storage->cells : nullptr;
}

bool Board::storing() const {
  const auto& storage = description().storage;
  return powered_ && storage && storage->writing && storage->writing();
}

int Board::video_forms() const {
  const auto& video = description().video;
  return video ? video->forms : 0;
}

std::optional<VideoSignal> Board::video_signal() const {
  const auto& video = description().video;
  if (!video) return std::nullopt;
  VideoSignal signal = video->signal();
  signal.present = signal.present && powered_;
  return signal;
}

Time Board::settling_time() const {
  const auto& video = description().video;
  return video && video->settling_time ? video->settling_time() : Time{};
}

int Board::next_wire_bit() {
  if (wire_bits_ == 0) fail("the board {} has more than 64 pins", basename());
  return --wire_bits_;
}

void Board::add_pin(const PinSpec& spec, std::function<void(bool)> set) {
  const auto is_plain = [](char letter) {
    return letter > ' ' && letter < 0x7F && letter != ',' && letter != '=';
  };
  if (spec.name.empty() || !std::ranges::all_of(spec.name, is_plain))
    fail("the board {} has a pin {}: use ASCII without blanks, commas or equals signs", basename(),
         quote(spec.name));
  if (spec.bit < 0 || spec.bit > 63) fail("the bit of the pin {} is not from 0 to 63", spec.name);
  for (const Property& other : names_.all()) {
    if (other.kind == Property::Kind::pin && other.pin.bit == spec.bit) {
      fail(
          "the pins {} and {} of the board {} both have bit {}; a timeline's bits count up from 0, "
          "and the wires' down from 63",
          other.name, spec.name, basename(), spec.bit);
    }
  }
  Property property{std::string(spec.name), Property::Kind::pin, std::string(spec.description),
                    [this, bit = spec.bit] { return is_high(monitor_.levels(), bit) ? 1.0 : 0.0; }};
  property.pin = spec;
  property.pin.name = property.pin.description = {};  // The caller's texts need not last.
  if (set) {
    property.prepare = [this, set = std::move(set)](std::string_view text) -> Action {
      return [this, set, level = parse_truth(text)] {
        if (on_host_action) on_host_action();
        set(level);
      };
    };
  }
  names_.add(std::move(property));
}

Wire& Board::make_wire(const PinSpec& spec) {
  BoardWire& wire =
      wires_.emplace_back(std::string(spec.name).c_str(), spec.direction, spec.pulled_high);
  monitor_.add_wire(spec, {wire.value_changed_event(), wire.changed_outside()},
                    [&wire] { return wire.outside(); });
  return wire;
}

Wire& Board::add_input(InputPin& pin, bool pulled_high, std::string_view description) {
  const PinSpec spec{pin.basename(), next_wire_bit(), Direction::input, description, pulled_high};
  Wire& wire = make_wire(spec);
  pin(wire);
  add_pin(spec, [&wire](bool level) { wire.write(level); });
  return wire;
}

Wire& Board::add_output(OutputPin& pin, std::string_view description) {
  Wire& wire = add_wire(pin.basename(), Direction::output, description);
  pin(wire);
  return wire;
}

void Board::add_voltage(const std::string& name, std::string description,
                        const std::vector<Trigger>& changes, std::function<double()> volts) {
  const auto read = [this, volts = std::move(volts)] { return powered_ ? volts() : 0; };
  names_.add_probe(name, std::move(description), read);
  monitor_.add_voltage(name, changes, read);
}

Wire& Board::wire(std::string_view name) {
  const auto found = std::ranges::find(wires_, name, &Wire::basename);
  if (found == wires_.end()) fail("the board {} has no wire {}", basename(), name);
  return *found;
}

Wire& Board::add_two_way(InputPin& pin, int bit, bool pulled_high, std::string_view description) {
  const PinSpec spec{pin.basename(), bit, Direction::both, description, pulled_high};
  BoardWire& wire = wires_.emplace_back(pin.basename(), spec.direction, pulled_high);
  pin(wire);
  add_pin(spec, [&wire](bool level) { wire.write(level); });
  // Without the supply, the timeline does not show what is put on the pin.
  monitor_.add_wire(spec, {wire.changed_outside()},
                    [&wire] { return !wire.forced() || wire.outside(); });
  monitor_.add_player_pins(mask_of(bit));
  return wire;
}

Wire& Board::add_wire(std::string_view name, Direction direction, std::string_view description,
                      bool pulled_high) {
  const PinSpec spec{name, next_wire_bit(), direction, description, pulled_high};
  Wire& wire = make_wire(spec);
  const std::function<void(bool)> drive = [&wire](bool level) { wire.write(level); };
  add_pin(spec, direction == Direction::input ? drive : nullptr);
  return wire;
}

OpenDrainWire& Board::add_open_drain(std::string_view name, std::string_view description) {
  OpenDrainLine& line = open_drain_lines_.emplace_back(std::string(name).c_str(), next_wire_bit());
  const PinSpec spec{name, line.bit, Direction::both, description, true};
  monitor_.add_wire(spec, {line.value_changed_event()}, [&line] { return is_high(line.read()); });
  // A resolved wire tells its drivers apart by process, so the user's hand needs one.
  at_start_and_on(fmt::format("hold_{}", name).c_str(), {line.changed},
                  [&line] { line.write(line.held_low ? sc_dt::SC_LOGIC_0 : sc_dt::SC_LOGIC_Z); });
  add_pin(spec, [&line](bool level) {
    line.held_low = !level;
    line.changed.notify(sc_core::SC_ZERO_TIME);
  });
  return line;
}

bool Board::OpenDrainLine::pulled_low() const {
  if (!has_devices) return pulled_by_host();
  return std::ranges::count(m_val_vec, sc_dt::SC_LOGIC_0) > (held_low ? 1 : 0);
}

PinMask Board::open_drain_pins() const {
  PinMask pins = 0;
  for (const OpenDrainLine& line : open_drain_lines_) pins |= mask_of(line.bit);
  return pins;
}

PinMask Board::two_way_outputs() const {
  const auto& driven = description().pins.two_way_outputs;
  PinMask pins = driven && powered_ ? driven() : 0;
  for (const OpenDrainLine& line : open_drain_lines_)
    pins = with_level(pins, mask_of(line.bit), line.pulled_low());
  return pins;
}

void Board::add_outputs(EdgePlayer& player, std::span<const PinSpec> pins) {
  monitor_.set_player(player);
  for (const PinSpec& spec : pins) {
    add_pin(spec, nullptr);
    monitor_.add_player_pins(mask_of(spec.bit));
  }
}

SerialBus Board::add_serial(HostSerial& host, InputPin& input, OutputPin& output) {
  Wire& to_device = add_input(input, true, "serial data from the host");
  Wire& to_host = add_output(output, "serial data to the host");
  if (names_.find("RXD") == nullptr) names_.add_alias("RXD", input.basename());
  if (names_.find("TXD") == nullptr) names_.add_alias("TXD", output.basename());
  host.uart.tx(to_device);
  host.uart.rx(to_host);
  return {&host, pin("RXD"), pin("TXD")};
}

I2cBus Board::add_i2c(HostI2c& host, std::initializer_list<I2cPins> devices) {
  OpenDrainWire& scl = add_open_drain("SCL", "I2C clock; setting it to 0 holds it low");
  OpenDrainWire& sda = add_open_drain("SDA", "I2C data; setting it to 0 holds it low");
  for (const I2cPins& device : devices) device.clock(scl), device.data(sda);
  for (OpenDrainLine& line : open_drain_lines_) line.host = &host;
  host.master.SCL(scl);
  host.master.SDA(sda);
  names_.add_number(
      "i2c_hertz", "the host's SCL rate", {1000, 400'000, true}, [&host] { return host.hertz; },
      [&host](double hertz) { host.master.set_rate(host.hertz = static_cast<int>(hertz)); });
  static constexpr std::array nack_errors{ENXIO, EREMOTEIO, EIO};
  names_.add_choice(
      "i2c_nack", "the host adapter's error when no device answers", {"ENXIO", "EREMOTEIO", "EIO"},
      [&host] {
        return std::ranges::find(nack_errors, host.address_nack_error) - nack_errors.begin();
      },
      [&host](std::size_t index) { host.address_nack_error = nack_errors[index]; });
  return {&host, pin("SCL"), pin("SDA")};
}

}  // namespace camsim
