#include "models/common/report.hpp"

#include <fmt/core.h>

#include <utility>

namespace camsim {
namespace {

ReportHandler& report_handler() {
  static ReportHandler handler = [](const Report& report) {
    fmt::print(stderr, "camsim: {}: {}\n", report.broken ? report.broken->name : "note",
               report.text);
  };
  return handler;
}

}  // namespace

ReportHandler set_report_handler(ReportHandler handler) {
  return std::exchange(report_handler(), std::move(handler));
}

void report_misuse(const Rule& rule, std::string text) {
  report_handler()({&rule, std::move(text)});
}

void report_note(std::string text) { report_handler()({nullptr, std::move(text)}); }

}  // namespace camsim
