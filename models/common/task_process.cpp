#include "models/common/task_process.hpp"

#include <string>
#include <utility>

namespace camsim {

TaskProcess::TaskProcess(const char* name, std::function<Task<>()> start)
    : start_(std::move(start)) {
  sc_core::sc_spawn_options runner;
  runner.spawn_method();
  runner.set_sensitivity(&turn_given_);
  process_ = sc_core::sc_spawn([this] { wake(); }, name, &runner);

  // A process cannot wake itself within one delta cycle, so a second one does that for it.
  sc_core::sc_spawn_options relay;
  relay.spawn_method();
  relay.dont_initialize();
  relay.set_sensitivity(&turn_wanted_);
  sc_core::sc_spawn([this] { turn_given_.notify(); }, (std::string(name) + "_relay").c_str(),
                    &relay);
}

void TaskProcess::reset() {
  starts_anew_ = has_turn_ = true;
  process_.reset();
}

// SystemC runs a delta cycle's methods before its threads. Going to the back of the queue keeps
// that order, on which the picoseconds of users' recordings depend.
void TaskProcess::wake() {
  if (!std::exchange(has_turn_, false) && sc_core::sc_pending_activity_at_current_time()) {
    has_turn_ = true;
    return turn_wanted_.notify();
  }
  if (std::exchange(starts_anew_, false)) {
    task_.reset();
    waiting_ = task_.emplace(start_()).frame_;
    waiting_->waiting = &waiting_;
  }
  resume();
}

void TaskProcess::resume() {
  for (detail::TaskFrame* frame = std::exchange(waiting_, nullptr); frame != nullptr;
       frame = frame->caller) {
    frame->coroutine.resume();
    if (!frame->coroutine.done()) return;
    if (frame->caller == nullptr) frame->rethrow();
  }
}

}  // namespace camsim
