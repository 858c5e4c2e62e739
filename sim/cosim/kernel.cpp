// The one file that goes past SystemC's standard interface, into its kernel.
#include "sim/cosim/kernel.hpp"

#include <string_view>
#include <utility>
#include <vector>

#include "models/common/report.hpp"
#include "models/common/systemc.hpp"
#include "sim/base/error.hpp"

namespace camsim::cosim {
namespace {

std::mutex globals_mutex;

// SystemC 3 frees a context's coroutine package before its threads, whose destructors still use it.
// A thread that has outlived its module is a top-level object.
void delete_threads() {
#if SC_VERSION_MAJOR >= 3
  const std::vector<sc_core::sc_object*> objects = sc_core::sc_get_top_level_objects();
  for (const sc_core::sc_object* object : objects) {
    if (object->kind() == std::string_view("sc_thread_process")) delete object;
  }
#endif
}

}  // namespace

/// The kernel's own values of the globals; during an entry, those that were there before.
struct Kernel::Globals {
  sc_core::sc_simcontext* context = nullptr;
  ReportHandler report_handler = [](const Report&) {};
};

Kernel::Entry::Entry(Kernel& kernel) : lock_(globals_mutex), kernel_(kernel) { exchange_globals(); }

Kernel::Entry::~Entry() { exchange_globals(); }

void Kernel::Entry::exchange_globals() {
  auto& [context, report_handler] = *kernel_.globals_;
  std::swap(sc_core::sc_curr_simcontext, context);
  report_handler = set_report_handler(std::move(report_handler));
}

// In SystemC 2, all contexts share one notion of which coroutine is the scheduler's.
void Kernel::Entry::check_can_run() const {
  sc_core::sc_simcontext* const caller = kernel_.globals_->context;
  if (caller != nullptr && caller->get_curr_proc_info()->process_handle != nullptr)
    fail("this cannot be called from a SystemC process; link camsim::models instead");
}

Kernel::Kernel() : globals_(std::make_unique<Globals>()) {
  const Entry entry(*this);
  sc_core::sc_curr_simcontext = new sc_core::sc_simcontext;
}

Kernel::~Kernel() {
  const Entry entry(*this);
  delete_threads();
  delete sc_core::sc_curr_simcontext;
}

}  // namespace camsim::cosim
