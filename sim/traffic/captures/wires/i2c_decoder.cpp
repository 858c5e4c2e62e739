#include "sim/traffic/captures/wires/i2c_decoder.hpp"

#include "sim/traffic/captures/i2c_assembly.hpp"
#include "sim/traffic/captures/wires/clocked_decoder.hpp"

namespace camsim::traffic {
namespace {

class I2cDecoder : public ClockedDecoder {
 public:
  I2cDecoder(const Sampling& sampling, const I2cWatcher& watcher)
      : ClockedDecoder(sampling), watcher_(watcher) {}

  void add_notes(Notes& notes) const override {
    if (begins_within_)
      notes.emplace_back("the capture begins within a transfer, which is left out");
    if (ends_within_) notes.emplace_back("the capture ends within a transfer, which is left out");
    glitches_.report(notes, "glitches taken out of the I2C bus");
    broken_bytes_.report(notes, "bytes that a start or a stop cut short, and that are left out");
    stalled_.report(notes, "transfers that stalled without a stop");
  }

 private:
  static constexpr unsigned data_line = 2;

  /// A capture's first start may be a repeated one, which its first byte's clock will show.
  enum class Stage { before_start, first_byte, rest_of_cut_transfer, running };

  struct Levels {
    Time at;
    bool scl, sda;
  };

  void move(Time at, unsigned was, unsigned levels) override {
    const bool scl = (levels & clock_line) != 0;
    const bool sda = (levels & data_line) != 0;
    const bool scl_moves = ((was ^ levels) & clock_line) != 0;
    const bool sda_moves = ((was ^ levels) & data_line) != 0;
    // On a free bus nothing but a start makes both lines fall, however coarse the samples are.
    const bool is_start = is_free_ && sda_moves && !sda && scl_moves && !scl;
    if (is_start) move_data(at, true, sda);
    if (scl_moves && !scl) show({at, false, is_start || !sda_moves ? sda : !sda});
    if (sda_moves && !is_start) move_data(at, scl && !scl_moves, sda);
    if (scl_moves && scl) rise(at, sda);
    if (scl_moves) is_free_ = false;
  }

  void move_data(Time at, bool scl, bool sda) {
    if (scl && !sda && stage_ != Stage::running && stage_ != Stage::rest_of_cut_transfer) {
      stage_ = Stage::first_byte;
      first_levels_.clear();
      first_setup_ = last_rise_ ? at - *last_rise_ : never;
    }
    show({at, scl, sda});
    if (!scl) return;
    // A condition has one rise of the clock before it.
    if (bits_ > 1 && transfer_.open_since()) broken_bytes_.add(at);
    bits_ = 0;
    is_free_ = sda;
    if (sda) {
      stop(at);
    } else if (stage_ != Stage::rest_of_cut_transfer) {
      transfer_.start(at);
    }
  }

  void rise(Time at, bool sda) {
    show({at, true, sda});
    last_rise_ = at;
    if (stage_ == Stage::before_start) ++early_rises_;
    if (!transfer_.open_since()) return;
    if (bits_++ == 0) first_rise_ = at;
    if (bits_ <= 8) {
      byte_ = static_cast<Byte>(byte_ << 1 | (sda ? 1 : 0));
      return;
    }
    bits_ = 0;
    if (stage_ == Stage::first_byte && !accept_first_start(at - first_rise_)) return;
    meter_.add_byte(at - first_rise_, 8);
    if (!transfer_.data(byte_)) transfer_.address(at, byte_ >> 1, (byte_ & 1) != 0);
    if (sda) transfer_.refuse();
  }

  bool accept_first_start(Time eight_periods) {
    // Some hosts leave SCL low between transfers, so its rise alone is no proof.
    const bool is_read = (byte_ & 1) != 0;
    if (!has_seen_stop_ && first_setup_ < eight_periods / 2 && (is_read || early_rises_ > 2)) {
      stage_ = Stage::rest_of_cut_transfer;
      begins_within_ = true;
      transfer_ = {};
      return false;
    }
    stage_ = Stage::running;
    for (const Levels& levels : first_levels_) show(levels);
    return true;
  }

  void stop(Time at) {
    if (stage_ != Stage::running) {
      begins_within_ = begins_within_ || (!has_seen_stop_ && early_rises_ > 2);
      stage_ = Stage::before_start;
      has_seen_stop_ = true;
    }
    const std::optional<int> hertz = meter_.take_hertz();
    if (std::optional<Event> event = transfer_.stop(at)) {
      std::get<I2cTraffic>(event->what).hertz = hertz;
      events.push_back(std::move(*event));
    }
  }

  void show(const Levels& levels) {
    if (!watcher_) return;
    if (stage_ == Stage::running) watcher_(levels.at, levels.scl, levels.sda);
    if (stage_ == Stage::first_byte && first_levels_.size() < 1024) first_levels_.push_back(levels);
  }

  std::optional<Time> open_since() const override { return transfer_.open_since(); }

  void abandon(bool has_stalled) override {
    if (!has_stalled) {
      ends_within_ = transfer_.has_message() || bits_ > 0;
      transfer_ = {};
      return;
    }
    const Time at = last_rise_.value_or(Time());
    if (transfer_.has_message()) stalled_.add(at);
    stop(at);
  }

  const I2cWatcher& watcher_;
  I2cAssembly transfer_;
  Stage stage_ = Stage::before_start;
  bool has_seen_stop_ = false;
  bool is_free_ = false;
  int bits_ = 0;
  Byte byte_ = 0;
  Time first_rise_{};
  std::optional<Time> last_rise_;
  Time first_setup_{};
  std::vector<Levels> first_levels_;
  Tick early_rises_ = 0;

  bool begins_within_ = false;
  bool ends_within_ = false;
  Tally broken_bytes_, stalled_;
};

}  // namespace

std::unique_ptr<WireDecoder> i2c_decoder(const Sampling& sampling, const I2cWatcher& watcher) {
  return std::make_unique<I2cDecoder>(sampling, watcher);
}

}  // namespace camsim::traffic
