#include "sim/boards/board.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim {

Board::Board(const sc_module_name& name) : Module(name) {
  names_.add_probe("time", "simulated seconds since power-on", [] { return to_seconds(now()); });
  on({pulse_over_}, [this] { std::exchange(pulsed_, nullptr)->write(true); });
}

void Board::add_pin(const PinSpec& spec, std::function<void(bool)> set) {
  Entry entry{std::string(spec.name), Entry::Kind::pin, std::string(spec.description),
              [this, bit = spec.bit] { return is_high(monitor_.levels(), bit) ? 1.0 : 0.0; }};
  entry.pin = spec;
  if (set) {
    entry.prepare = [set = std::move(set)](std::string_view text) -> Action {
      return [set, level = parse_truth(text)] { set(level); };
    };
  }
  names_.add(std::move(entry));
}

Wire& Board::make_wire(const PinSpec& spec) {
  Wire& wire = wires_.emplace_back(std::string(spec.name).c_str(), spec.pulled_high);
  monitor_.add_wire(spec.bit, wire.value_changed_event(), [&wire] { return wire.read(); });
  return wire;
}

Wire& Board::add_input(InputPin& pin, bool pulled_high, std::string_view description) {
  const PinSpec spec{pin.basename(), next_wire_bit(), Direction::input, description, pulled_high};
  Wire& wire = make_wire(spec);
  pin(wire);
  add_pin(spec, [&wire](bool level) { wire.write(level); });
  return wire;
}

Wire& Board::add_two_way(InputPin& pin, int bit, bool pulled_high, std::string_view description) {
  Wire& wire = wires_.emplace_back(pin.basename(), pulled_high);
  pin(wire);
  add_pin({pin.basename(), bit, Direction::both, description, pulled_high},
          [&wire](bool level) { wire.write(level); });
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
  monitor_.add_wire(spec.bit, line.value_changed_event(), [&line] { return is_high(line.read()); });
  // A resolved wire tells its drivers apart by process, so the user's hand needs one.
  at_start_and_on({line.changed},
                  [&line] { line.write(line.held_low ? sc_dt::SC_LOGIC_0 : sc_dt::SC_LOGIC_Z); });
  add_pin(spec, [&line](bool level) {
    line.held_low = !level;
    line.changed.notify(sc_core::SC_ZERO_TIME);
  });
  return line;
}

bool Board::OpenDrainLine::pulled_low() const {
  return std::ranges::count(m_val_vec, sc_dt::SC_LOGIC_0) > (held_low ? 1 : 0);
}

PinMask Board::open_drain_pins() const {
  PinMask pins = 0;
  for (const OpenDrainLine& line : open_drain_lines_) pins |= mask_of(line.bit);
  return pins;
}

PinMask Board::two_way_outputs() {
  PinMask pins = 0;
  for (const OpenDrainLine& line : open_drain_lines_)
    pins = with_level(pins, mask_of(line.bit), line.pulled_low());
  return pins;
}

void Board::add_outputs(EdgePlayer& player, std::span<const PinSpec> pins) {
  monitor_.set_player(player);
  for (const PinSpec& spec : pins) {
    monitor_.add_player_pins(mask_of(spec.bit));
    add_pin(spec, nullptr);
  }
}

Board::SerialWires Board::add_serial(HostSerial& host, InputPin& input, OutputPin& output) {
  Wire& to_device = add_input(input, true, "serial data from the host");
  Wire& to_host = add_wire(output.basename(), Direction::output, "serial data to the host");
  if (names_.find("RXD") == nullptr) names_.add_alias("RXD", input.basename());
  if (names_.find("TXD") == nullptr) names_.add_alias("TXD", output.basename());
  output(to_host);
  host.uart.tx(to_device);
  host.uart.rx(to_host);
  return {to_device, to_host};
}

void Board::pulse_low(Wire& wire) {
  pulsed_ = &wire;
  wire.write(false);
  pulse_over_.notify(to_kernel(10us));
}

}  // namespace camsim
