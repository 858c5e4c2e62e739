// Which of a board's commands and register fields a host has exercised.
#pragma once

#include <map>

#include "models/common/traffic.hpp"

namespace camsim {

class Names;

class TrafficSummary {
 public:
  TrafficSummary(std::string_view board, const Names& names);

  void count(const Exchange& exchange);

  std::string text() const;
  std::string json() const;

 private:
  struct Uses {
    long read = 0;
    long written = 0;
  };

  std::map<std::string, long> commands_;
  std::map<std::string, Uses> fields_;
};

}  // namespace camsim
