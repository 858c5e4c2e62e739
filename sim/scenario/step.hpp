// Steps are all checked, and turned into closures, before the first one runs.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "sim/scenario/scenario.hpp"
#include "sim/simulation/simulation.hpp"

namespace camsim::scenario {

struct Context;

using Step = std::function<void()>;
using StepParser = Step (*)(const Node& node, Context& context);

struct RunOptions {
  bool update = false;  ///< Write goldens instead of comparing with them.
  Path out;             ///< Where failed steps leave their evidence.
  Path profile;         ///< For scenarios that name none.
  /// Reads the step `run`. Null where no host program can be started, which makes it an error.
  StepParser parse_run = nullptr;
};

struct Context {
  Simulation& simulation;
  const Scenario& scenario;
  const RunOptions& options;
  /// Lines for the report of a scenario that passes, such as "updated x.vcd".
  std::vector<std::string> remarks = {};
  /// From the serial port, and not yet expected by a step.
  Bytes heard = {};
  std::optional<HostSerial::Listener> listener = {};
  /// Transfers that have not ended, and the first of the others that ended wrongly.
  int unanswered = 0;
  std::optional<std::string> wrong_answer = {};
  /// How many lists of steps are being parsed, one inside another.
  int nesting = 0;
  /// A step sets this to leave out all that follow it.
  bool finished = false;

  /// Called in the kernel as a transfer ends. A Failure of `check` ends the step then running.
  void take_answer(const std::string& where, const std::function<void()>& check);
  void await_answers();

  /// Returns a function, because the length of a field may change while the scenario runs.
  std::function<Time()> duration(const Node* node, std::string_view otherwise = {}) const;
  /// These throw Interrupted on Ctrl-C.
  void run_for(Time time) const;
  bool run_until(const std::function<bool()>& done, Time longest, PinMask pins = 0) const;

  /// For a key that the step accepts, but that does nothing here.
  void remark_on_idle_key(const Node& step, std::string_view key, std::string_view why);

  /// Leaves a golden alone if it already has these bytes.
  void update_golden(const Path& golden, std::string_view bytes);
  static void require_golden(const Path& golden);
  /// A name under --out, for what a step saw instead of its golden.
  Path evidence_path(const Path& golden, std::string_view extension) const;
};

/// Thrown by a step that did not see what it expected.
struct Failure {
  std::string text;
  bool located = false;
  /// For a learner, where the text itself names files or times.
  std::string plain = {};

  static Failure mismatch(std::string_view what, std::string_view expected, std::string_view seen);
};

/// One step that runs a list of them. A Failure comes out with its file, line and time.
Step parse_steps(const Node& list, Context& context);
Step parse_steps(std::span<const Node> items, Context& context);

Step parse_wait(const Node& node, Context& context);
Step parse_set(const Node& node, Context& context);
Step parse_reset(const Node& node, Context& context);
Step parse_expect(const Node& node, Context& context);
Step parse_serial(const Node& node, Context& context);
Step parse_i2c(const Node& node, Context& context);
Step parse_microcomputer(const Node& node, Context& context);
Step parse_predict(const Node& node, Context& context);
Step parse_repair(const Node& node, Context& context);
Step parse_waveform(const Node& node, Context& context);
Step parse_measure(const Node& node, Context& context);
Step parse_check(const Node& node, Context& context);
Step parse_fingerprint(const Node& node, Context& context);
Step parse_picture(const Node& node, Context& context);

}  // namespace camsim::scenario
