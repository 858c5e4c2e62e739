#include "models/common/diagnostics.hpp"

#include <fmt/core.h>

#include <utility>

#include "models/common/chip.hpp"

namespace camsim {
namespace {

void print_report(const Report& report) {
  fmt::print(stderr, "camsim: {}: {}{}\n", report.broken != nullptr ? report.broken->name : "note",
             report.text, report.chip.empty() ? "" : fmt::format(" (in {})", report.chip));
}

const Chip* chip_of_running_process() {
  if (sc_core::sc_get_status() != sc_core::SC_RUNNING) return nullptr;
  return Chip::around(sc_core::sc_get_current_process_handle().get_parent_object());
}

}  // namespace

/// The first object of a board's kernel. A plug-in has its own copy of this code, so a static
/// variable would not lead it to its board; the kernel is what both copies share.
class Diagnostics::Anchor : public sc_core::sc_object {
 public:
  static constexpr const char* own_kind = "camsim_diagnostics";

  explicit Anchor(Diagnostics& its_owner) : sc_object(own_kind), owner(its_owner) {}
  const char* kind() const override { return own_kind; }

  Diagnostics& owner;
};

Diagnostics::Diagnostics()
    : anchor_(std::make_unique<Anchor>(*this)), report_handler_([](const Report&) {}) {}

Diagnostics::Diagnostics(ReportHandler handler) : report_handler_(std::move(handler)) {}

Diagnostics::~Diagnostics() = default;

Diagnostics& Diagnostics::current() {
  const std::vector<sc_core::sc_object*>& objects = sc_core::sc_get_top_level_objects();
  if (!objects.empty() && objects.front()->kind() == std::string_view(Anchor::own_kind))
    return static_cast<Anchor*>(objects.front())->owner;
  static Diagnostics without_board(print_report);
  return without_board;
}

ReportHandler Diagnostics::set_report_handler(ReportHandler handler) {
  return std::exchange(report_handler_, std::move(handler));
}

const Chip* Diagnostics::reporting_chip() const {
  if (reporting_chip_ != nullptr) return reporting_chip_;
  const Chip* running = chip_of_running_process();
  return running != nullptr ? running : main_chip_;
}

void Diagnostics::report(const Rule* broken, std::string text) const {
  if (supply == Supply::off || (supply == Supply::returning && broken != nullptr)) return;
  if (before_report) before_report();
  const Chip* chip = reporting_chip();
  report_handler_({broken, std::move(text), chip != nullptr ? chip->name() : ""});
}

void Diagnostics::announce(const Exchange& exchange) const {
  if (supply == Supply::off && exchange.held_by.empty()) return;
  for (const auto& hear : traffic_listeners_) hear(exchange);
}

}  // namespace camsim
