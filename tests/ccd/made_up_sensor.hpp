// Small sensors of every kind, for property tests.
#pragma once

#include "models/imaging/charge/ccd_sensor.hpp"
#include "tests/support/catch.hpp"

namespace camsim::test {

/// From `low` to `high`, with both.
inline int any_from(int low, int high) {
  return *rc::gen::resize(100, rc::gen::inRange(low, high + 1));
}

/// A grey scene in which no two neighbours are alike.
class Speckles : public imaging::Scene {
 public:
  static int level(int x, int y) { return 256 * (1 + (5 * x + 3 * y) % 16); }

  explicit Speckles(const imaging::Canvas& canvas, bool is_line)
      : row_(canvas.width), is_line_(is_line) {}
  imaging::SceneRow row(int y, Time /*when*/) override {
    for (int x = 0; x < std::ssize(row_); ++x) row_[x] = level(x, is_line_ ? 0 : y);
    return {row_.data(), row_.data(), row_.data()};
  }
  std::int64_t revision(Time /*when*/) override { return 0; }

 private:
  std::vector<std::uint16_t> row_;
  bool is_line_;
};

inline imaging::Control new_pin(imaging::SensorType& type) {
  const PinMask pin = mask_of(type.pins.size());
  const bool is_active_low = any_from(0, 1) == 1;
  type.pins.push_back({"P" + std::to_string(type.pins.size()), "", is_active_low});
  return {pin, is_active_low ? pin : 0, type.pins.back().name};
}

/// It has no dark current, smear, loss or shutter, and wells that nothing fills.
inline imaging::SensorType any_sensor() {
  using Kind = imaging::SensorType::Kind;
  constexpr int deep = 100'000'000;
  imaging::SensorType type{.name = "made-up", .kind = static_cast<Kind>(any_from(0, 3))};
  const auto layout = [](int most_dummies) {
    imaging::CellLayout side{.dummy_before = any_from(0, most_dummies)};
    side.is_lit.assign(side.first_active = any_from(0, 2), false);
    side.is_lit.resize(side.first_active + (side.active = any_from(1, 7)), true);
    side.is_lit.resize(side.is_lit.size() + any_from(0, 2), false);
    return side;
  };
  const auto a_register = [&] {
    imaging::RegisterType one{.full_well = deep};
    for (int phases = any_from(2, 4); phases > 0; --phases) one.phases.push_back(new_pin(type));
    return one;
  };
  type.columns = layout(3);
  type.columns.dummy_after = any_from(0, 2);
  type.rows =
      type.kind == Kind::linear ? imaging::CellLayout{.is_lit = {true}, .active = 1} : layout(1);
  type.pixel = {.width = 9, .height = 9, .sensitivity = 100'000, .full_well = deep};
  if (type.kind != Kind::linear) type.vertical = a_register();
  if (type.kind == Kind::frame_transfer)
    type.storage = a_register(), type.storage_rows = any_from(1, 12);
  if (!type.collects_in_register()) {
    for (int gates = type.kind == Kind::linear ? 1 : any_from(1, 2); gates > 0; --gates)
      type.transfer_gates.push_back({new_pin(type)});
  }
  type.horizontal = a_register();
  type.output = {.reset = new_pin(type), .full_well = deep, .microvolts = 1};
  return type;
}

}  // namespace camsim::test
