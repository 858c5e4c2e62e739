#include "sim/cosim/kernel.hpp"

#include <utility>

#include "sim/base/error.hpp"

namespace camsim::cosim {
namespace {

std::mutex globals_mutex;

}  // namespace

Kernel::Entry::Entry(Kernel& kernel) : lock_(globals_mutex), kernel_(kernel) { exchange_globals(); }

Kernel::Entry::~Entry() { exchange_globals(); }

void Kernel::Entry::exchange_globals() {
  std::swap(sc_core::sc_curr_simcontext, kernel_.context_);
  kernel_.report_handler_ = set_report_handler(std::move(kernel_.report_handler_));
}

// All contexts share one notion of which coroutine is the scheduler's.
void Kernel::Entry::check_can_run() const {
  if (kernel_.context_ != nullptr &&
      kernel_.context_->get_curr_proc_info()->process_handle != nullptr)
    fail("this cannot be called from a SystemC process; link camsim::models instead");
}

Kernel::Kernel() {
  const Entry entry(*this);
  sc_core::sc_curr_simcontext = new sc_core::sc_simcontext;
}

Kernel::~Kernel() {
  const Entry entry(*this);
  delete sc_core::sc_curr_simcontext;
}

}  // namespace camsim::cosim
