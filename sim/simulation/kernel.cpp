// The one file that goes past SystemC's standard interface, into its kernel.
#include "sim/simulation/kernel.hpp"

#include <string_view>
#include <utility>
#include <vector>

#include "models/common/systemc.hpp"

namespace camsim {
namespace {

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

struct Kernel::Context {
  sc_core::sc_simcontext* systemc = nullptr;
};

Kernel::Scope::Scope(Kernel& kernel)
    : outer_context_(std::exchange(sc_core::sc_curr_simcontext, kernel.context_->systemc)) {}

Kernel::Scope::~Scope() {
  sc_core::sc_curr_simcontext = static_cast<sc_core::sc_simcontext*>(outer_context_);
}

Kernel::Kernel() : context_(std::make_unique<Context>()) {
  const Scope scope(*this);
  context_->systemc = new sc_core::sc_simcontext;
}

Kernel::~Kernel() {
  const Scope scope(*this);
  delete_threads();
  delete context_->systemc;
}

// In SystemC 2, all contexts share one notion of which coroutine is the scheduler's.
bool Kernel::called_from_process() {
  sc_core::sc_simcontext* const current = sc_core::sc_curr_simcontext;
  return current != nullptr && current->get_curr_proc_info()->process_handle != nullptr;
}

}  // namespace camsim
