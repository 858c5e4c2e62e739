// A board and a SystemC kernel of its own, driven from outside in plain sequential code. A process
// may make and end any number of these.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>

#include "models/common/diagnostics.hpp"
#include "sim/base/error.hpp"
#include "sim/boards/board.hpp"
#include "sim/simulation/board_options.hpp"
#include "sim/simulation/eeprom_file.hpp"
#include "sim/simulation/kernel.hpp"
#include "sim/simulation/report_log.hpp"

namespace camsim {

class Faults;
class I2cWatch;
class OverwriteWatch;
class Stimulus;

class Simulation {
 public:
  /// Makes the board, applies the options, and stops at time 0.
  explicit Simulation(const BoardOptions& options);
  ~Simulation();

  /// Hold the result for as long as you use the simulation or its board: `now()` and reports belong
  /// to whichever simulation was entered last.
  [[nodiscard]] Kernel::Scope enter() { return Kernel::Scope(kernel_); }

  /// Picoseconds overflow after 106 days, and a wait of 30 may begin at any moment.
  static constexpr Time latest_time = std::chrono::days(75);
  static void check_reachable(Time time) {
    if (time > latest_time) fail("simulated time is limited to 75 days");
  }

  std::string_view board_name() const { return board_->basename(); }
  Board& board() { return *board_; }
  const Names& names() const { return board_->names(); }
  const Constants& constants() const { return constants_; }
  FaultPoints& fault_points();
  Diagnostics& diagnostics() { return diagnostics_; }
  ReportLog& reports() { return reports_; }
  const ReportLog& reports() const { return reports_; }

  /// A stimulus that drives the CCD, in the place of the chip's own pins.
  struct DriveFile {
    Path path;
    wave::Request request;
    PinMask replaced;  ///< Those of the chip's pins that the CCD no longer gets.
  };
  const std::optional<DriveFile>& drive_file() const { return drive_file_; }

  /// Returns a time that may be in lines or fields, at the board's present raster.
  Time resolve(const Duration& duration) { return duration.on(board_->raster()); }

  /// Returns `action`, which carries `assignment` out, so that it also counts in `faults_set`.
  Action counting_faults(const Assignment& assignment, Action action);
  /// Applies an action now, and lets the board react to it.
  void apply(const Action& action);

  /// Applies all the assignments at this moment, or if one is refused, none.
  void set(const std::vector<Assignment>& assignments);
  /// Returns how often users have switched on each setting named fault.*, if they have at all.
  const std::map<std::string, long>& faults_set() const { return faults_set_; }
  /// Starts a reset of the board.
  void reset();
  /// For a recorder: called just before `set` and `reset` act.
  std::function<void(const std::vector<Assignment>&)> on_set;
  std::function<void()> on_reset;

  /// Runs through everything up to and including `time`.
  void run_until(Time time);
  /// Runs until `time` in slices, and returns false as soon as the user asks for a stop.
  bool run_unless_stopped(Time time, const std::function<void()>& between_slices = {});
  /// Runs until `done` is true, but not past `deadline`, and returns whether it came true. `done`
  /// is asked after every event and every edge of `pins`, and at least once a line.
  bool run_until(const std::function<bool()>& done, Time deadline, PinMask pins = 0);

  /// Runs until `time`, or until `interrupt` is called. Returns whether it was interrupted.
  bool run_until_interrupted(Time time);
  /// Says that a host has something to see now. Only `run_until_interrupted` stops for it.
  void interrupt();

  /// Gives inputs their `levels` through the board's `Bypass`, which leaves the kernel behind.
  /// Nothing may be due until after `at`. Returns false, having done nothing, if the change has to
  /// go through the kernel. Otherwise, `rejoin` must come before any other use of the simulation.
  bool drive_ahead(Time at, PinMask pins, PinMask levels);
  /// Returns whether the kernel is behind. A report ends that.
  bool is_ahead() const { return ahead_at_.has_value(); }
  /// Returns the levels of all pins while it is.
  PinMask levels_ahead() const { return bypass_->levels(); }
  /// Brings the kernel and the wires up to the last change of `drive_ahead`.
  void rejoin();

  /// Returns when `--at` or a stimulus next has something to do.
  Time next_plan();
  /// Returns when anything next happens by itself.
  Time next_event();

  /// Runs until the board is ready, or for a second if it is held in reset.
  void finish_power_on();
  /// Returns null for a board without I2C.
  I2cWatch* i2c_watch() const;
  /// Makes the reports that have been waiting for what the host does next. A board that is `Driven`
  /// hands over its last frame, or reports why it has made none.
  void end_run();
  /// Does `end_run`, and lets an EEPROM write end, so that the file has all that the host was
  /// promised.
  void shut_down();

 private:
  Action prepare(const Assignment& assignment);
  void attach_eeprom(const BoardOptions& options);
  void step_to(Time time);
  void settle();
  Time next_other_event();
  void play_stimulus_ahead(Time until);

  Kernel kernel_;
  // Held while the members below are made, and again while they are destroyed.
  std::optional<Kernel::Scope> lifetime_scope_{kernel_};
  Diagnostics diagnostics_;
  ReportLog reports_;
  Constants constants_;
  std::unique_ptr<Board> board_;
  std::unique_ptr<Faults> faults_;
  std::unique_ptr<OverwriteWatch> overwrites_;
  std::optional<EepromFile> eeprom_file_;
  std::unique_ptr<Stimulus> stimulus_;
  std::optional<DriveFile> drive_file_;
  std::multimap<Time, Action> agenda_;
  std::vector<Action> after_power_on_;
  std::map<std::string, Value> faults_at_rest_;
  std::map<std::string, long> faults_set_;
  const Bypass* bypass_ = nullptr;
  std::optional<Time> ahead_at_;
  bool has_reported_ahead_ = false;
  bool interruptible_ = false;
  bool interrupted_ = false;
};

/// A simulation that stays entered all its life, for code that deals with one board at a time.
class EnteredSimulation : public Simulation {
 public:
  using Simulation::Simulation;

 private:
  Kernel::Scope scope_ = enter();
};

}  // namespace camsim
