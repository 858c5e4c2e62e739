#include "sim/simulation/simulation.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

#include "models/common/i2c_watch.hpp"
#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/stop.hpp"
#include "sim/boards/catalogue/catalogue.hpp"
#include "sim/boards/faults/faults.hpp"
#include "sim/media/scene_file.hpp"
#include "sim/sensors/sensor_file.hpp"
#include "sim/sensors/spectrum_file.hpp"
#include "sim/simulation/overwrite_watch.hpp"
#include "sim/simulation/profile.hpp"
#include "sim/simulation/stimulus.hpp"
#include "sim/simulation/waveform_drive.hpp"

namespace camsim {
namespace {

/// SystemC wraps whatever a process throws; an InputError, such as a full disk, must stay one.
void run_kernel(Time duration) {
  try {
    sc_core::sc_start(to_kernel(duration));
  } catch (const sc_core::sc_report& report) {
    if (report.get_msg_type() != std::string_view(sc_core::SC_ID_SIMULATION_UNCAUGHT_EXCEPTION_))
      throw;
    fail("{}", report.get_msg());
  }
}

/// A name that is wrong here would otherwise only be missing from the lab, or from a preset.
void check_names_in(const BoardType& type, const Board& board) {
  within(fmt::format("the BoardType of {}", type.name), [&] {
    for (const std::string& pin : type.lab.pins) board.pin(pin);
    for (const std::string& pin : type.lab.pixel_pins) board.pin(pin);
    for (const LabControl& control : type.lab.controls)
      board.names().at(control.setting, Property::Kind::setting);
    if (!type.i2c_registers.empty() &&
        std::ranges::count(board.names().all(), Property::Kind::field, &Property::kind) == 0)
      fail("it lists i2c_registers, but the board has not called add_registers");
  });
}

}  // namespace

Simulation::Simulation(const BoardOptions& options)
    : reports_(diagnostics_, options.print_reports) {
  sc_core::sc_report_handler::set_actions(sc_core::SC_ID_NO_SC_START_ACTIVITY_,
                                          sc_core::SC_DO_NOTHING);
  const BoardType& type = board_type(options.board);
  const auto profile = std::make_shared<Profile>(options.profile, type.name);
  constants_ = Constants([profile, given = options.constants](const Constant& constant) {
    const std::optional<int> corrected = profile->correct(constant);
    return corrected || !given.contains(constant.name) ? corrected : given.at(constant.name);
  });
  const auto open_drive = [&](std::span<const PinSpec> pins) {
    auto drive = open_waveform_drive(options.stimulus, options.stimulus_request, pins);
    PinMask replaced = 0;
    for (const PinSpec& pin : pins) replaced |= mask_of(pin.bit);
    if (drive) drive_file_ = {options.stimulus, options.stimulus_request, replaced};
    return drive;
  };
  board_ = type.make(
      std::string(type.name).c_str(),
      {constants_, options.seed, !options.eeprom.empty(), media::load_scene, open_drive,
       options.set, sensors::load_sensor, sensors::built_in_sensor_names, sensors::load_spectrum});
  check_names_in(type, *board_);
  profile->check_all_used(constants_);
  faults_ = std::make_unique<Faults>("faults", *board_, options.seed);
  overwrites_ = std::make_unique<OverwriteWatch>(*board_, diagnostics_, options.print_reports);

  if (const auto& driven = board_->description().driven; driven && driven->bypass) {
    bypass_ = &*driven->bypass;
    // Those who hear a report ask the kernel for its time.
    diagnostics_.before_report = [this] {
      if (ahead_at_ && !std::exchange(has_reported_ahead_, true)) run_kernel(*ahead_at_ - now());
    };
  }

  for (const Assignment& assignment : options.set) {
    const Action action = prepare(assignment);
    const bool is_register = names().at(assignment.name).kind == Property::Kind::field;
    is_register ? after_power_on_.push_back(action) : action();
  }
  std::vector<Action> timed;
  timed.reserve(options.at.size());
  for (const TimedAssignment& entry : options.at) timed.push_back(prepare(entry.assignment));
  if (!options.stimulus.empty()) {
    stimulus_ = std::make_unique<Stimulus>(options.stimulus, options.stimulus_request, names(),
                                           !drive_file_);
    if (const auto& driven = board_->description().driven) driven->connect(stimulus_->pins());
    stimulus_->apply_until({});
  }
  attach_eeprom(options);

  run_kernel({});
  settle();
  board_->raster();  // It fails for a raster without length, before anything relies on that.
  for (std::size_t n = 0; n < timed.size(); ++n) {
    const TimedAssignment& entry = options.at[n];
    agenda_.emplace(within(entry.assignment.where, [&] { return resolve(entry.time); }), timed[n]);
  }
  step_to({});
  lifetime_scope_.reset();
}

Simulation::~Simulation() { lifetime_scope_.emplace(kernel_); }

FaultPoints& Simulation::fault_points() { return faults_->points(); }

Action Simulation::prepare(const Assignment& assignment) {
  return counting_faults(assignment, overwrites_->prepare(assignment));
}

Action Simulation::counting_faults(const Assignment& assignment, Action action) {
  const Property& property = names().at(assignment.name);
  if (!property.name.starts_with("fault.")) return action;
  const Value& rest = faults_at_rest_.try_emplace(property.name, property.get()).first->second;
  // A switch such as fault.brown_out is off again as soon as it has acted.
  const bool is_switch = property.range && property.range->whole && property.range->maximum == 1;
  const bool switches_on = is_switch && parse_truth(assignment.value);
  return [this, &property, &rest, is_switch, switches_on, action = std::move(action)] {
    action();
    if (is_switch ? switches_on : property.get() != rest) ++faults_set_[property.name];
  };
}

void Simulation::attach_eeprom(const BoardOptions& options) {
  if (options.eeprom.empty()) return;
  if (board_->eeprom() == nullptr) fail("the board {} has no EEPROM", board_name());
  if (options.keep_eeprom) {
    eeprom_file_.emplace(options.eeprom, *board_->eeprom());
  } else {
    load_eeprom_image(options.eeprom, *board_->eeprom());
  }
}

void Simulation::settle() {
  while (sc_core::sc_pending_activity_at_current_time()) run_kernel({});
}

void Simulation::apply(const Action& action) {
  action();
  settle();
}

void Simulation::set(const std::vector<Assignment>& assignments) {
  std::vector<Action> actions;
  actions.reserve(assignments.size());
  for (const Assignment& assignment : assignments) actions.push_back(prepare(assignment));
  if (on_set && !actions.empty()) on_set(assignments);
  for (const Action& action : actions) action();
  settle();
  overwrites_->check();
}

void Simulation::reset() {
  if (on_reset) on_reset();
  apply([this] { board_->reset(); });
  overwrites_->check();
}

Time Simulation::next_plan() {
  return std::min(agenda_.empty() ? never : agenda_.begin()->first,
                  stimulus_ ? stimulus_->next_time() : never);
}

Time Simulation::next_event() {
  return std::min(next_other_event(), stimulus_ ? stimulus_->next_time() : never);
}

/// Other than the stimulus's.
Time Simulation::next_other_event() {
  const Time next = agenda_.empty() ? never : agenda_.begin()->first;
  if (!sc_core::sc_pending_activity()) return next;
  return std::min(next, now() + from_kernel(sc_core::sc_time_to_pending_activity()));
}

void Simulation::step_to(Time time) {
  check_reachable(time);
  if (time > now()) run_kernel(time - now());
  if (interrupted_) time = now();
  settle();
  if (!after_power_on_.empty() && board_->ready()) {
    for (const Action& action : std::exchange(after_power_on_, {})) apply(action);
  }
  // Together, so that pins that change at one time are seen to.
  if (stimulus_) stimulus_->apply_until(time);
  while (!agenda_.empty() && agenda_.begin()->first <= time)
    agenda_.extract(agenda_.begin()).mapped()();
  settle();
  overwrites_->check();
  if (eeprom_file_ && !board_->storing()) eeprom_file_->save_if_changed();
}

void Simulation::run_until(Time time) {
  do {
    if (stimulus_ && bypass_ != nullptr) play_stimulus_ahead(time);
    if (interrupted_) return;
    const Time next = after_power_on_.empty() ? next_plan() : next_event();
    step_to(std::min({time, next, overwrites_->due()}));
  } while (now() < time && !interrupted_);
}

bool Simulation::drive_ahead(Time at, PinMask pins, PinMask levels) {
  if (!ahead_at_ &&
      (bypass_ == nullptr || at <= now() || board_->pins().is_watched() ||
       diagnostics_.supply != Diagnostics::Supply::steady || !after_power_on_.empty()))
    return false;
  const std::optional<Time> before = std::exchange(ahead_at_, at);
  if (!bypass_->follow(at, pins, levels)) return ahead_at_ = before, false;
  if (has_reported_ahead_) rejoin();
  return true;
}

void Simulation::rejoin() {
  if (!ahead_at_) return;
  const Time at = *std::exchange(ahead_at_, std::nullopt);
  if (!std::exchange(has_reported_ahead_, false)) run_kernel(at - now());
  apply(bypass_->update_wires);
}

/// Plays the stimulus for as long as the bypass takes it, but not as far as `until`.
void Simulation::play_stimulus_ahead(Time until) {
  until = std::min({until, latest_time, next_other_event(), overwrites_->due()});
  stimulus_->offer_before(until, [this](const Stimulus::Moment& moment) {
    return !interrupted_ && drive_ahead(moment.at, moment.pins, moment.levels);
  });
  rejoin();
}

bool Simulation::run_until_interrupted(Time time) {
  interruptible_ = true;
  run_until(time);
  interruptible_ = false;
  return std::exchange(interrupted_, false);
}

void Simulation::interrupt() {
  if (!interruptible_ || std::exchange(interrupted_, true)) return;
  if (sc_core::sc_get_status() == sc_core::SC_RUNNING) sc_core::sc_pause();
}

bool Simulation::run_unless_stopped(Time time, const std::function<void()>& between_slices) {
  constexpr Time slice = 20ms;
  while (now() < time) {
    if (stop_requested()) return false;
    run_until(std::min(time, now() + slice));
    board_->catch_up();
    if (between_slices) between_slices();
  }
  return true;
}

bool Simulation::run_until(const std::function<bool()>& done, Time deadline, PinMask pins) {
  const Time line = board_->raster().lines(1);
  for (settle(); !done();) {
    if (now() >= deadline) return false;
    step_to(std::min({deadline, next_event(), now() + line, board_->pins().steady_until(pins)}));
  }
  return true;
}

void Simulation::finish_power_on() {
  run_until([this] { return board_->ready(); }, now() + 1s);  // Unless it is held in reset.
}

I2cWatch* Simulation::i2c_watch() const {
  return board_->i2c() != nullptr ? board_->i2c()->master.watch() : nullptr;
}

void Simulation::end_run() {
  const std::optional<Driven>& driven = board_->description().driven;
  const std::string cause = driven ? driven->finish() : "";
  if (!cause.empty()) report_note("there was no picture: " + cause);
  if (I2cWatch* watch = i2c_watch()) watch->end_run();
}

void Simulation::shut_down() {
  end_run();
  if (eeprom_file_) run_until([this] { return !board_->storing(); }, now() + 10s);
}

}  // namespace camsim
