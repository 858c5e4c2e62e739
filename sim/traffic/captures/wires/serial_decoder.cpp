#include "sim/traffic/captures/wires/serial_decoder.hpp"

#include <algorithm>
#include <utility>

#include "sim/base/duration.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/traffic/captures/pin_names.hpp"
#include "sim/traffic/captures/serial_format.hpp"
#include "sim/traffic/captures/wires/baud_search.hpp"

namespace camsim::traffic {
namespace {

constexpr std::size_t serial_look_ahead = 8192;  // Edges of both lines.
constexpr std::size_t most_waiting_edges = 1 << 20;
constexpr std::size_t opening_edges = 1024;
constexpr std::size_t longest_burst = 256;
constexpr std::size_t most_rates_kept = 6;

class SerialLine {
 public:
  SerialLine(Side side, const Sampling& sampling, const CaptureOptions& options, int usual_baud,
             std::string inverter)
      : side_(side),
        line_{{}, {}, options.word, sampling},
        is_fixed_(options.baud.has_value()),
        rate_(LineRate::of(options.baud.value_or(usual_baud))),
        inverter_(std::move(inverter)) {}

  void begin(bool high) { began_low_ = !high; }

  void take(Time at) {
    if (began_low_ && !first_rise_) {
      first_rise_ = at;
      return;
    }
    const std::optional<Time>& glitch = line_.sampling.glitch;
    if (glitch && times_.size() > head_ && at - times_.back() < *glitch) {
      glitches_.add(times_.back());
      times_.pop_back();
    } else {
      times_.push_back(at);
    }
  }

  std::size_t waiting() const { return times_.size() - std::min(head_, times_.size()); }
  Time undecided_from() const { return waiting() > 0 ? times_[head_] : never; }
  std::optional<int> baud() const { return last_baud_; }

  /// Decodes the next burst. Returns false if its first frame has not ended by `now`.
  bool step(Time now, std::vector<LineRate>& known, std::optional<int> other_side) {
    if (head_ > serial_look_ahead && head_ <= times_.size())
      times_.erase(times_.begin(), times_.begin() + std::ptrdiff_t(std::exchange(head_, 0)));
    line_.times = times_;
    line_.known_until = now;
    if (!std::exchange(is_open_, true)) open(known, other_side);

    std::size_t last = end_of_burst(head_);
    UartFit fit = read_until(last);
    if (fit.is_cut) last = fit.next;
    if (!is_fixed_ && last > head_ && !is_convincing(fit)) {
      if (fit.proven_until > 0 && fit.proven_until < last) {
        last = fit.proven_until;
      } else {
        rate_ = BaudSearch{line_, rate_, known, other_side}.best(head_, last,
                                                                 end_of_burst(end_of_burst(last)));
      }
      fit = read_until(last);
    }
    if (!frames_.empty()) remember_rate(known);
    for (const auto& [at, value, damage] : frames_) {
      const Time length(std::llround(rate_.bit * bits_in_frame(line_.word)));
      decoded.push_back({at, at + length, SerialByte{side_, value, damage, rate_.baud}});
      if (damage != Uart::Damage::none) damaged_.add(at);
    }
    bytes_ += fit.frames;
    glitches_.add(fit.glitches.first, fit.glitches.count);
    return std::exchange(head_, fit.next) != fit.next;
  }

  void drop_rest() {
    ends_within_byte_ = waiting() > 0;
    head_ = std::max(head_, times_.size());
  }

  void add_notes(Notes& notes) const {
    const std::string_view whose = bytes_of(side_);
    if (!is_fixed_ && !rates_told_.empty()) {
      notes.push_back(fmt::format(
          "{} are at {}{}", whose, rates_told_,
          rate_changes_ > most_rates_kept
              ? ", and change their rate " +
                    count_of(static_cast<double>(rate_changes_ - most_rates_kept), "more time")
              : ""));
    }
    if (seems_inverted_) {
      notes.push_back(
          fmt::format("{} would decode better inverted, as on an RS-232 cable; try --map {}", whose,
                      inverter_));
    }
    if (begins_within_byte_)
      notes.push_back(fmt::format("the capture begins within one of {}, which is left out", whose));
    if (ends_within_byte_)
      notes.push_back(fmt::format("the capture ends within one of {}, which is left out", whose));
    glitches_.report(notes, fmt::format("glitches taken out of {}", whose));
    damaged_.report(notes, fmt::format("breaks, framing or parity errors in {}", whose));
    if (damaged_.count > 2 && damaged_.count * 5 > bytes_ && !seems_inverted_)
      notes.back() += "; if the link has parity or another word, give that as in --word 8E1";
  }

  std::deque<Event> decoded;

 private:
  UartFit read_until(std::size_t last) {
    frames_.clear();
    return fit_frames(line_, head_, last, rate_.bit, 1e30, &frames_);
  }

  static bool is_convincing(const UartFit& fit) {
    return fit.damaged == 0 && fit.single_bits > 0 && fit.timing_cost <= 0.8 * fit.edges &&
           fit.glitches.count * 3 <= fit.single_bits;
  }

  /// A burst ends at a pause that no frame has, even if its narrowest pulse is only one bit.
  std::size_t end_of_burst(std::size_t first) const {
    const std::size_t limit = std::min(first + longest_burst, times_.size());
    double narrowest = 1e30, widest = 0;
    const auto take_pulse = [&](double width) {
      if (width > 0.4 * rate_.bit) narrowest = std::min(narrowest, width);
      widest = std::max(widest, width);
    };
    for (std::size_t fall = first + 2; fall < limit; fall += 2) {
      const double high = picoseconds(times_[fall] - times_[fall - 1]);
      take_pulse(picoseconds(times_[fall - 1] - times_[fall - 2]));
      // The line may have become much faster than its rate so far, or much slower.
      const double bit = widest < rate_.bit ? widest : std::max(narrowest, rate_.bit);
      if (high > 12 * bit) return fall;
      take_pulse(high);
    }
    return limit;
  }

  void open(const std::vector<LineRate>& known, std::optional<int> other_side) {
    const std::size_t last = std::min(opening_edges, times_.size());
    const auto best_rate = [&](const UartEdges& line, std::size_t end) {
      return is_fixed_ ? rate_ : BaudSearch{line, rate_, known, other_side}.best(0, end, end);
    };
    std::vector<Time> from_rise(times_.begin(), times_.begin() + std::ptrdiff_t(last));
    first_rise_ ? from_rise.insert(from_rise.begin(), *first_rise_)
                : from_rise.erase(from_rise.begin());
    UartEdges inverse = line_;
    inverse.times = from_rise;
    if (last < times_.size()) inverse.known_until = times_[last];
    const double inverse_cost =
        fit_frames(inverse, 0, from_rise.size(), best_rate(inverse, from_rise.size()).bit).cost;
    rate_ = best_rate(line_, last);
    const UartFit fit = fit_frames(line_, 0, last, rate_.bit);
    seems_inverted_ = fit.damaged > 0 && inverse_cost + (began_low_ ? 0 : 15) < fit.cost * 0.9;

    // The first burst may have a rate of its own, and the search for that needs a true start.
    const std::size_t burst = end_of_burst(0);
    if (!is_fixed_) {
      rate_ = BaudSearch{line_, rate_, known, other_side, true}.best(
          fit.frames == 0 ? 0 : first_start(burst), burst, end_of_burst(end_of_burst(burst)));
    }
    head_ = first_start(end_of_burst(0));
    begins_within_byte_ = head_ > 0 || (began_low_ && picoseconds(times_[0]) < 11 * rate_.bit);
  }

  /// The first edges may be the tail of a frame that began before the capture did.
  std::size_t first_start(std::size_t last) const {
    const double tail = (bits_in_frame(line_.word) - 0.5) * rate_.bit;
    std::size_t best = 0;
    double best_cost = 1e30;
    for (std::size_t first = 0; first <= last; first += 2) {
      if (first > 0 && picoseconds(times_[first - 1]) > tail) break;
      const UartFit fit = fit_frames(line_, first, last, rate_.bit);
      // All the readings have the same glitches and boundaries of bits. Of two equal ones, the one
      // that leaves less out wins.
      const double cost =
          UartFit::frame_cost * (fit.frames + 2 * fit.damaged + (fit.is_cut ? 1 : 0)) +
          2 * fit.uneven_gaps + 0.02 * static_cast<double>(first) +
          (first == 0 || began_low_ ? 0 : UartFit::frame_cost + 1);
      if (cost >= best_cost) continue;
      best = first;
      best_cost = cost;
    }
    return best;
  }

  void remember_rate(std::vector<LineRate>& known) {
    if (std::exchange(last_baud_, rate_.baud) == rate_.baud) return;
    if (std::ranges::count(known, rate_.baud, &LineRate::baud) == 0) {
      if (known.size() >= most_rates_kept) known.erase(known.begin() + 1);
      known.push_back(rate_);
    }
    if (++rate_changes_ > most_rates_kept) return;
    rates_told_ += rates_told_.empty() ? fmt::format("{} baud", rate_.baud)
                                       : fmt::format(", at {} from {:.6f} s", rate_.baud,
                                                     to_seconds(frames_.front().at));
  }

  Side side_;
  std::vector<Time> times_;
  std::size_t head_ = 0;  // The next fall. It is past the end while a break lasts.
  UartEdges line_;
  std::vector<UartFrame> frames_;
  bool is_fixed_;
  LineRate rate_;
  std::optional<int> last_baud_;
  bool began_low_ = false;
  std::optional<Time> first_rise_;  // If it comes before `times_`.
  bool is_open_ = false;

  std::string inverter_;
  std::string rates_told_;
  std::size_t rate_changes_ = 0;
  Tick bytes_ = 0;
  Tally glitches_, damaged_;
  bool seems_inverted_ = false;
  bool begins_within_byte_ = false;
  bool ends_within_byte_ = false;
};

class SerialDecoder : public WireDecoder {
 public:
  SerialDecoder(const Sampling& sampling, int usual_baud, const CaptureOptions& options,
                std::array<std::string, 2> inverters)
      : lines_{{{Side::host, sampling, options, usual_baud, std::move(inverters[0])},
                {Side::device, sampling, options, usual_baud, std::move(inverters[1])}}},
        known_{LineRate::of(usual_baud)} {}

  void begin(int line, bool high) override { lines_[line].begin(high); }
  void take(int line, Time at, bool /*high*/) override { lines_[line].take(at); }

  void catch_up(Time now, Urgency urgency) override {
    auto& [host, device] = lines_;
    const std::size_t kept = urgency == Urgency::none ? serial_look_ahead : 0;
    while (host.waiting() + device.waiting() > kept) {
      const int turn = host.undecided_from() <= device.undecided_from() ? 0 : 1;
      if (lines_[turn].step(now, known_, lines_[1 - turn].baud())) continue;
      if (urgency != Urgency::ended) break;
      lines_[turn].drop_rest();
    }
    if (host.waiting() + device.waiting() > most_waiting_edges)
      fail("a serial line has more than {} edges within one byte", most_waiting_edges);

    const auto next_of = [](const SerialLine& line) {
      return line.decoded.empty() ? line.undecided_from() : line.decoded.front().at;
    };
    for (;;) {
      std::deque<Event>& first = (next_of(host) <= next_of(device) ? host : device).decoded;
      if (first.empty()) break;
      events.push_back(std::move(first.front()));
      first.pop_front();
    }
  }

  Time undecided_from() const override {
    return std::min(lines_[0].undecided_from(), lines_[1].undecided_from());
  }

  void add_notes(Notes& notes) const override {
    for (const SerialLine& line : lines_) line.add_notes(notes);
  }

 private:
  std::array<SerialLine, 2> lines_;
  std::vector<LineRate> known_;
};

}  // namespace

std::unique_ptr<WireDecoder> serial_decoder(const Sampling& sampling, int usual_baud,
                                            const CaptureOptions& options,
                                            std::array<std::string, 2> inverters) {
  return std::make_unique<SerialDecoder>(sampling, usual_baud, options, std::move(inverters));
}

}  // namespace camsim::traffic
