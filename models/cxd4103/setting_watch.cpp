#include "models/cxd4103/setting_watch.hpp"

#include <string>

#include "models/cxd4103/modes.hpp"
#include "models/cxd4103/rules.hpp"

namespace camsim::cxd4103 {
namespace {

constexpr int fields_of_grace = 30;

}  // namespace

void SettingWatch::review(const Parameters& p) {
  const auto check = [this](const Rule& rule, bool wrong, std::string_view text) {
    if (!wrong) {
      fields_wrong_.erase(text);
    } else if (int& fields = fields_wrong_[text];
               fields < fields_of_grace && ++fields == fields_of_grace) {
      report_misuse(rule, std::string(text));
    }
  };
  check(rule::crossed_limits, p.is("ASPR") && p.get("ASPRSTA") > p.get("ASPREND"),
        "ASPRSTA is above ASPREND");
  check(rule::crossed_limits, p.is("CSPR") && p.get("CSPRSTA") > p.get("CSPREND"),
        "CSPRSTA is above CSPREND");
  check(rule::crossed_limits, !p.is("AGCMAX") && p.get("AGCMIN") > p.get("AGCMAXL"),
        "AGCMIN is above AGCMAXL");
  check(rule::crossed_limits, p.is("AGCMAX") && p.get("AGCMIN") > p.get("AGCMAXH"),
        "AGCMIN is above AGCMAXH");
  check(rule::crossed_limits, p.is("CROFFCTLON") && p.get("CRONPOINT") >= p.get("CROFFPOINT"),
        "CRONPOINT is not below CROFFPOINT");
  check(rule::crossed_limits, p.get("UWBYREFL") >= p.get("UWBYREFH"),
        "UWBYREFL is not below UWBYREFH");
  check(rule::crossed_limits,
        p.is("AWBSEPOF") &&
            (p.get("INTSLICE") <= p.get("UWBYREFL") || p.get("INTSLICE") >= p.get("UWBYREFH")),
        "INTSLICE is not between UWBYREFL and UWBYREFH");
  check(rule::digital_mode, p.is("DIFON") && has_pll(p.get("MODESEL")),
        "DIFON is 1 in a mode for line lock");
}

}  // namespace camsim::cxd4103
