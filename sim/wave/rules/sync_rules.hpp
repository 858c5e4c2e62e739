// The television standard's rules.
#pragma once

#include <array>
#include <optional>

#include "models/common/television.hpp"
#include "sim/wave/rules/gauge.hpp"

namespace camsim::wave {

class SyncRules {
 public:
  SyncRules(const Television& standard, Time resolution);

  void follow(const Edge& edge, const Place& place);
  std::vector<Gauge> gauges() const;

 private:
  enum class Kind { line, equalising, broad };

  void sync_fell(Time at, const Place& place);
  void sync_rose(Time at, const Place& place);
  void end_group(Kind next, const Place& place);

  const Television& standard_;
  Gauge line_period_, sync_width_, equalising_width_, broad_width_, sequence_, field_lines_;
  Gauge half_line_period_, front_porch_, blanking_, vertical_blanking_, hd_period_, vd_period_;

  std::array<Time, role::count> fell_;
  bool porch_open_ = false;
  Tick half_lines_ = 0;
  std::optional<Tick> field_start_;
  std::optional<Kind> group_;
  std::optional<Kind> previous_group_;
  int pulses_in_group_ = 0;
};

}  // namespace camsim::wave
