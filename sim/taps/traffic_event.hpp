// One entry of the traffic log: a decoded exchange, or a misuse report.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <variant>

#include "models/common/report.hpp"
#include "models/common/time.hpp"
#include "models/common/traffic.hpp"

namespace camsim {

struct Misuse {
  Rule rule;
  Bytes bytes;
  std::string text;
  bool allowed;      ///< By --allow.
  std::string chip;  ///< The SystemC name of the chip that reported it.
};

struct TrafficEvent {
  std::int64_t number;
  Time time;
  std::variant<Exchange, Misuse> what;

  std::string line() const;
  nlohmann::json json() const;
};

/// A register's value as the traffic log writes it: one digit, or hexadecimal.
std::string as_in_log(int value);

}  // namespace camsim
