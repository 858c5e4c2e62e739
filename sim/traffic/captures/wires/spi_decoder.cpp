#include "sim/traffic/captures/wires/spi_decoder.hpp"

#include <utility>

#include "sim/traffic/captures/i2c_assembly.hpp"
#include "sim/traffic/captures/wires/clocked_decoder.hpp"

namespace camsim::traffic {
namespace {

class SpiDecoder : public ClockedDecoder {
 public:
  SpiDecoder(const Sampling& sampling, bool has_replies)
      : ClockedDecoder(sampling), has_replies_(has_replies) {}

  void begin(int line, bool high) override {
    ClockedDecoder::begin(line, high);
    if (1U << line == select_line) begins_within_ = !high;
  }

  void add_notes(Notes& notes) const override {
    if (begins_within_) notes.emplace_back("the capture begins within a frame, which is left out");
    if (ends_within_) notes.emplace_back("the capture ends within a frame, which is left out");
    glitches_.report(notes, "glitches taken out of the clocked port");
    broken_bytes_.report(notes, "bytes that the select cut short, and that are left out");
    stalled_.report(notes, "frames that stalled with the select low");
  }

 private:
  static constexpr unsigned select_line = 2, sent_line = 4, received_line = 8;

  void move(Time at, unsigned was, unsigned levels) override {
    const unsigned rising = levels & ~was;
    if ((was & ~levels & select_line) != 0) since_ = at;
    if (since_ && (rising & clock_line) != 0) take_bit(at, levels);
    if ((rising & select_line) != 0) release(at);
  }

  void take_bit(Time at, unsigned levels) {
    if (bits_++ == 0) first_rise_ = at;
    last_rise_ = at;
    sent_ = static_cast<Byte>(sent_ >> 1 | ((levels & sent_line) != 0 ? 0x80 : 0));
    received_ = static_cast<Byte>(received_ >> 1 | ((levels & received_line) != 0 ? 0x80 : 0));
    if (bits_ < 8) return;
    bits_ = 0;
    meter_.add_byte(at - first_rise_, 7);
    frame_.sent.push_back(sent_);
    if (has_replies_) frame_.received.push_back(received_);
    require_transfer_size(frame_.sent.size());
  }

  void release(Time at) {
    if (std::exchange(bits_, 0) > 0) broken_bytes_.add(at);
    frame_.hertz = meter_.take_hertz();
    if (since_ && !frame_.sent.empty()) events.push_back({*since_, at, std::exchange(frame_, {})});
    since_.reset();
  }

  std::optional<Time> open_since() const override { return since_; }

  void abandon(bool has_stalled) override {
    if (has_stalled) {
      stalled_.add(since_.value_or(last_rise_));
      release(last_rise_);
    } else {
      ends_within_ = true;
      since_.reset();
    }
  }

  bool has_replies_;
  std::optional<Time> since_;
  SpiFrame frame_;
  int bits_ = 0;
  Byte sent_ = 0, received_ = 0;
  Time first_rise_{}, last_rise_{};

  bool begins_within_ = false;
  bool ends_within_ = false;
  Tally broken_bytes_, stalled_;
};

}  // namespace

std::unique_ptr<WireDecoder> spi_decoder(const Sampling& sampling, bool has_replies) {
  return std::make_unique<SpiDecoder>(sampling, has_replies);
}

}  // namespace camsim::traffic
