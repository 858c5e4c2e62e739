#include "models/common/report.hpp"

#include <utility>

#include "models/common/diagnostics.hpp"

namespace camsim {

ReportHandler set_report_handler(ReportHandler handler) {
  return Diagnostics::current().set_report_handler(std::move(handler));
}

void report_misuse(const Rule& rule, std::string text) {
  Diagnostics::current().report(&rule, std::move(text));
}

void report_note(std::string text) { Diagnostics::current().report(nullptr, std::move(text)); }

}  // namespace camsim
