// One rule of `camsim check`: a quantity, its limits, and what was seen of it.
#pragma once

#include <string>
#include <vector>

#include "sim/wave/judge/locator.hpp"

namespace camsim::wave {

namespace role {
// The first three are the locator's.
enum Pin { HD, VD, CL, CBLK, SYNC, XV1, XV2, XV3, XV4, XSG1, XSG2, XSUB, H1, H2, count };
inline const std::vector<std::string> names{"HD",  "VD",  "CL",   "CBLK", "SYNC", "XV1", "XV2",
                                            "XV3", "XV4", "XSG1", "XSG2", "XSUB", "H1",  "H2"};
}  // namespace role

struct Gauge {
  std::string rule;
  std::vector<role::Pin> needs;
  double minimum;
  double maximum;
  std::string unit = {};    ///< Empty for seconds.
  double slack = 0;         ///< What the file's resolution may add to a value.
  std::string remark = {};  ///< Follows the limit.

  std::vector<std::string> absent = {};
  std::vector<std::string> left_out = {};  ///< By --pins or --ignore.
  std::vector<std::string> undriven = {};  ///< Only ever x or z.
  double lowest = std::numeric_limits<double>::infinity();
  double highest = -std::numeric_limits<double>::infinity();
  Tick violations = 0;
  Place first_violation = {};

  void observe(double value, const Place& place);
  void observe(Time value, const Place& place) { observe(to_seconds(value), place); }

  bool judged() const {
    return absent.empty() && left_out.empty() && undriven.empty() && lowest <= highest;
  }
  bool broken() const { return judged() && violations > 0; }
  const char* verdict() const { return broken() ? "fail" : judged() ? "pass" : "not judged"; }
  std::string limit() const;
  /// Or why there is nothing to say.
  std::string measured() const;

 private:
  /// Enough that a value outside the limits looks it.
  int digits() const;
  std::string amount(double value, int digits) const;
  std::string range_of(double low, double high) const;
};

}  // namespace camsim::wave
