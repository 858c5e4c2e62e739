// Holds the masters of an I2C bus to its timing and framing, and notices one that calls nobody.
//
// The limits are those of the I2C-bus specification, NXP's UM10204. Not judged: rise and fall
// times, which wires do not have here, and edges outside a transfer.
#pragma once

#include <array>
#include <bitset>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/common/i2c.hpp"
#include "models/common/report.hpp"
#include "models/common/systemc.hpp"

namespace camsim {

class I2cMaster;

/// The targets and masters on a pair of wires share one, so that each mistake is reported once.
class I2cWatch : public sc_core::sc_attr_base, public std::enable_shared_from_this<I2cWatch> {
 public:
  /// Returns the watch of the wires to which these pins are bound. Call it once they are.
  static std::shared_ptr<I2cWatch> of(OpenDrainPin& scl, OpenDrainPin& sda);
  explicit I2cWatch(const std::string& name) : sc_attr_base(name) {}

  /// The slowest device's mode holds for the whole bus. Returns whether this is the first device,
  /// whose target is then to call `follow`.
  bool add(const I2cDevice& device, I2cMode mode, bool reports_rate);
  void add(const I2cMaster& master) { masters_.push_back(&master); }

  /// Takes the levels after each change. Returns whether they end a first call of nobody by a
  /// master other than an `I2cMaster`.
  bool follow(bool scl, bool sda);
  /// Says that a change of SDA at this moment is a device's.
  void excuse_data() { device_moved_at_ = now(); }
  /// Says whether a fault holds a line. No transfer that it touches is judged.
  void set_fault(bool holds);

  /// What a line's level does not tell, and only the simulator of a bench can see.
  enum class Flaw { none, unknown, driven_high };
  void set_flaws(Flaw scl, Flaw sda);
  /// Give the bench's time while its edges are being followed, and nothing afterwards.
  void set_bench_time(std::optional<Time> time) { bench_time_ = time; }
  /// For edges that were sampled: no time falls short of its limit unless it does so by more.
  /// They bring their own times, as a bench's do, and the kernel's is not asked.
  void set_resolution(Time resolution) { resolution_ = resolution; }
  I2cMoment moment() const { return {resolution_ > Time{} ? Time{} : now(), bench_time_}; }

  /// Returns whether one of the devices has this address, or nothing if one does not tell.
  std::optional<bool> somebody_lives_at(int address) const;
  /// Makes a note if all calls so far have gone to one address, where nobody is.
  void review_calls() const;
  /// Reports all that has been waiting for a later edge.
  void end_run();

 private:
  enum Limit { period, low, high, start_hold, start_setup, data_setup, stop_setup, bus_free };
  using Shortfalls = std::array<std::optional<Time>, bus_free + 1>;

  void notice_masters();
  void started();
  void stopped();
  void clock_fell();
  bool clock_rose();
  void follow_missed_start();
  void measure(Limit limit, std::optional<I2cMoment> since);
  void report_timing();
  void check_levels();

  bool reads() const;
  bool master_has_let_go() const;
  bool clock_rests() const;
  void forget_last_rise();
  void review_stop();
  void review_missing_stop();
  void doubt(const Rule& rule, const std::string& text, bool on_time);
  void confirm_doubt();

  bool take_call(bool answered);
  void report_calls();
  std::string who_is_there() const;

  std::vector<const I2cDevice*> devices_;
  std::vector<const I2cMaster*> masters_;
  I2cMode mode_ = I2cMode::fast_plus;
  bool device_reports_rate_ = false;
  Time resolution_{};

  bool scl_ = true;
  bool sda_ = true;
  std::array<Flaw, 2> flaws_ = {};  // Of SCL and SDA.
  bool fault_holds_ = false;
  std::optional<Time> bench_time_, device_moved_at_;
  std::optional<I2cMoment> rose_at_, fell_at_, started_at_, stopped_at_, data_at_;
  bool stopped_by_our_master_ = false;

  /// From a start to the stop.
  struct Transfer {
    bool has_clock = false;
    bool by_our_master = false;
    bool by_a_device = false;
    bool excused = false;
    bool level_reported = false;
    int fast_cycles = 0;
    Shortfalls too_short = {};
    Shortfalls before_last_rise = {};
    std::array<bool, bus_free + 1> reported = {};
  };
  std::optional<Transfer> transfer_;

  /// Since the last start, repeated or not.
  struct Message {
    I2cMoment began = {};
    std::int64_t clocks = 0;
    unsigned bits = 0;  // The latest is the lowest.
    int first_byte = 0;
    bool refused = false;       // Nobody lives at its address.
    bool ended = false;         // By a byte without an acknowledgement.
    bool rose_on_time = false;  // SCL was last low for no less than the time before.
    bool both_rose = false;
    Time last_low = {};
    Time last_high = {};
  };
  Message message_;
  /// After both lines have fallen at once: a 1, and then the bits so far.
  std::optional<unsigned> missed_start_;

  /// An end of a message that is a mistake, unless a reset has cut the master off just then.
  struct Doubt {
    const Rule* rule;
    std::string text;
    bool on_time;  // Its edge came no sooner than the master's clock would have.
    Time duration;
  };
  std::optional<Doubt> doubt_;

  int first_called_ = 0;
  int calls_ = 0;
  bool called_zero_ = false;
  bool scanning_ = false;
  bool calls_are_settled_ = false;  // One has reached somebody, or they have been reported.
  std::bitset<128> written_on_;
};

}  // namespace camsim
