// The model to which a capture is played. Its time is the capture's plus an offset, which grows
// whenever the model has to be waited for.
#pragma once

#include <deque>

#include "sim/simulation/simulation.hpp"
#include "sim/traffic/entry.hpp"

namespace camsim::traffic {

/// An exchange of the model's, with what its protocol said of it at that moment.
struct Answer {
  struct Value : ReplyValue {
    const Field* field = nullptr;
    bool came_far_from_sync = false;  ///< In the capture, so that it cannot have been blanked.
    Protocol::Keeper keeper = Protocol::Keeper::nobody;
  };

  Exchange exchange;
  Time told;            ///< In the model's time.
  std::int64_t number;  ///< Its place among the answers and the breaches.
  std::vector<Value> values = {};
  std::optional<ReplyTiming> timing = {};
  std::optional<ReplyTiming> completion = {};
  /// Registers that the camera is changing by itself. They are not listed anew in every answer.
  std::vector<const Field*> restless = {};

  Time began() const { return exchange.began.value_or(told); }
};

struct Breach {
  Misuse misuse;
  Time told;  ///< In the model's time.
  Time at;    ///< In the capture's.
  std::int64_t number;
};

class PlayedModel : private SampleSink {
 public:
  /// The simulation must be entered, and outlive this.
  explicit PlayedModel(Simulation& simulation);
  PlayedModel(const PlayedModel&) = delete;
  ~PlayedModel() override;

  Simulation& simulation() { return simulation_; }
  Board& board() { return simulation_.board(); }
  const Protocol& protocol() const { return protocol_; }
  Time field() { return board().raster().fields(1); }

  /// Lets power-on end, and takes that moment as time 0 of the capture.
  void begin();
  /// Runs to a time of the capture, unless the model is past it.
  void run_to(Time at);
  /// Runs until `done` or for `limit`, while the capture's time stands still.
  void wait(const std::function<bool()>& done, Time limit);
  void wait(Time time);
  /// Says that the model has now done what the camera had done by `at`.
  void keep_pace(Time at);
  /// Returns the capture's time for a recent time of the model's.
  Time capture_time(Time time) const { return time - offset_; }

  /// Moves the model's fields onto the camera's, of which one began at `at`.
  void lock_to_field(Time at);
  /// Returns whether the camera's field sync is known to have fallen no nearer than `distance`.
  bool is_far_from_sync(Time at, Time distance);
  bool is_locked() const { return locked_; }
  /// Whether the camera's fields have turned out to be of another length than the model's.
  bool has_lost_lock() const { return misses_ >= most_misses; }

  void set(const std::string& name, int value);
  /// Returns the registers that the camera is changing by itself now.
  std::vector<const Field*> restless_fields() const;
  /// Takes an exchange as if the model had announced it.
  void expect(const Exchange& exchange);

  std::deque<Answer> answers;
  std::deque<Breach> breaches;
  /// If set, this may take a report for itself, and then returns true.
  std::function<bool(const Report&)> intercept;

 private:
  static constexpr int most_misses = 8;

  void take(std::span<const Sample> samples) override;
  void take_report(const Report& report);
  bool is_poll_due(const Exchange& exchange);

  Simulation& simulation_;
  const Protocol& protocol_;
  std::vector<const Field*> fields_;
  Time offset_{};
  std::int64_t count_ = 0;
  Time polled_ = -1s;
  Time poll_until_ = never;
  std::optional<int> field_sync_;
  bool sync_is_high_ = true;
  std::optional<Time> field_began_;
  std::optional<Time> last_captured_field_;
  bool locked_ = false;
  int misses_ = 0;
  TrafficListener listener_;
  ReportHandler next_handler_;
};

/// Returns the board's protocol, or one that knows nothing.
const Protocol& protocol_of(const Board& board);

}  // namespace camsim::traffic
