#include "models/common/systemc.hpp"

#include <memory>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace camsim {

std::int64_t kernel_ticks_per_picosecond() {
  static const std::int64_t ticks = [] {
    const auto count = std::llround(1e-12 / sc_core::sc_get_time_resolution().to_seconds());
    if (count < 1) SC_REPORT_ERROR("camsim", "the time resolution must be 1 ps or finer");
    return count;
  }();
  return ticks;
}

void InputPin::before_end_of_elaboration() {
  if (bind_count() > 0) return;
  pull_ = std::make_unique<Wire>(sc_core::sc_gen_unique_name("pull"), pulled_high_);
  bind(*pull_);
}

void Module::on(const std::vector<Trigger>& triggers, std::function<void()> action) {
  method(nullptr, triggers, std::move(action), false);
}

void Module::at_start_and_on(const std::vector<Trigger>& triggers, std::function<void()> action) {
  method(nullptr, triggers, std::move(action), true);
}

void Module::on(const char* name, const std::vector<Trigger>& triggers,
                std::function<void()> action) {
  method(name, triggers, std::move(action), false);
}

void Module::at_start_and_on(const char* name, const std::vector<Trigger>& triggers,
                             std::function<void()> action) {
  method(name, triggers, std::move(action), true);
}

void Module::method(const char* name, const std::vector<Trigger>& triggers,
                    std::function<void()> action, bool at_start) {
  sc_core::sc_spawn_options options;
  options.spawn_method();
  if (!at_start) options.dont_initialize();
  for (const Trigger& trigger : triggers) trigger.add_(options);
  sc_core::sc_spawn(std::move(action), name, &options);
}

sc_core::sc_process_handle Module::thread(std::function<void()> body) {
  constexpr int stack_size = 1 << 20;
#ifdef __SANITIZE_ADDRESS__
  // A thread is never unwound, and the leak checker does not know the stack on which it waits.
  body = [inner = std::move(body)] {
    __lsan_register_root_region(static_cast<char*>(__builtin_frame_address(0)) - stack_size,
                                stack_size);
    inner();
  };
#endif
  sc_core::sc_spawn_options options;
  options.set_stack_size(stack_size);
  return sc_core::sc_spawn(std::move(body), nullptr, &options);
}

}  // namespace camsim
