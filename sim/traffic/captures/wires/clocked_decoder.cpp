#include "sim/traffic/captures/wires/clocked_decoder.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace camsim::traffic {
namespace {

/// A pulse is compared with so many of its level on either side. A byte has more than that.
constexpr std::size_t neighbours = 7;
constexpr std::size_t clock_look_ahead = 4 * neighbours + 8;
constexpr std::size_t most_waiting_moments = 4096;
constexpr std::size_t longest_cluster = 64;
constexpr std::size_t most_moments_in_glitch = 6;
constexpr Time no_pulse = never / 64;
/// A transfer without an edge for this long has stalled. It is given out once the capture ends, or
/// other events pile up behind it.
constexpr Time stall = 100ms;

Time median_of(std::array<Time, neighbours>& times) {
  std::ranges::nth_element(times, times.begin() + neighbours / 2);
  return times[neighbours / 2];
}

}  // namespace

void ClockedDecoder::ClockMeter::add_byte(Time span, int periods) {
  // A glitch beside an edge may have moved it by two more samples.
  const double hertz = std::min(periods / to_seconds(span + 3 * sample_period_), 1e9);
  hertz_ = std::max(hertz_.value_or(1), static_cast<int>(hertz));
}

void ClockedDecoder::begin(int line, bool high) {
  if (!high) newest_ = passed_ &= ~(1U << line);
}

void ClockedDecoder::take(int line, Time at, bool /*high*/) {
  newest_ ^= 1U << line;
  if (line == 0) clock_edges_.push_back(at);
  if (moments_.empty() || moments_.back().at != at) moments_.push_back({at, 0});
  moments_.back().levels = newest_;
}

void ClockedDecoder::catch_up(Time now, Urgency urgency) {
  std::span<Moment> waiting = moments_;
  for (; !waiting.empty(); waiting = waiting.subspan(1)) {
    const bool sees_enough = clock_edges_.size() - next_clock_edge_ > clock_look_ahead ||
                             waiting.size() > most_waiting_moments;
    const bool must_go_on = urgency == Urgency::ended ||
                            (urgency == Urgency::pressed && now - waiting.front().at > 1ms);
    if (!sees_enough && !must_go_on) break;
    pass_moment(waiting);
  }
  moments_.erase(moments_.begin(), moments_.end() - std::ssize(waiting));
  if (next_clock_edge_ > most_waiting_moments) {
    const std::size_t old = std::exchange(next_clock_edge_, clock_look_ahead) - clock_look_ahead;
    clock_edges_.erase(clock_edges_.begin(), clock_edges_.begin() + std::ptrdiff_t(old));
  }
  const bool has_stalled =
      urgency != Urgency::none && moments_.empty() && now - last_passed_ > stall;
  if (open_since() && (has_stalled || urgency == Urgency::ended)) abandon(has_stalled);
}

Time ClockedDecoder::undecided_from() const {
  return open_since().value_or(moments_.empty() ? never : moments_.front().at);
}

void ClockedDecoder::pass_moment(std::span<Moment> moments) {
  const Moment& moment = moments.front();
  while (next_clock_edge_ < clock_edges_.size() && clock_edges_[next_clock_edge_] <= moment.at)
    ++next_clock_edge_;
  for (unsigned lines = (moment.levels ^ passed_) & ~moment.judged; lines != 0; lines &= lines - 1)
    clean(lines & ~(lines - 1), moments);
  if (moment.levels != passed_) {
    move(moment.at, std::exchange(passed_, moment.levels), moment.levels);
    last_passed_ = moment.at;
  }
}

// The edges of a line that follow the first moment's closely are one cluster. It stands for one
// edge or none.
void ClockedDecoder::clean(unsigned line, std::span<Moment> moments) {
  std::array<std::size_t, longest_cluster> edges;
  edges[0] = 0;
  std::size_t count = 1;
  const std::size_t clock_edge = next_clock_edge_ - 1;  // It wraps before the first one.
  for (std::size_t n = 1; n < std::min(moments.size(), longest_cluster); ++n) {
    if (n > edges[count - 1] + most_moments_in_glitch) break;
    if (((moments[n].levels ^ moments[n - 1].levels) & line) == 0) continue;
    const Time width = moments[n].at - moments[edges[count - 1]].at;
    if (!is_glitch(line, width, clock_edge + (line == clock_line ? count - 1 : 0))) break;
    edges[count++] = n;
  }
  if (count == 1) return;

  const std::size_t last = edges[count - 1];
  std::size_t moves_at = last + 1;
  if (count % 2 == 0) {
    // A glitch may have cut a short pulse into pieces.
    if (count > 2 && !is_glitch(line, moments[last].at - moments[0].at, clock_edge)) moves_at = 0;
  } else if (line == clock_line) {
    moves_at = (passed_ & line) != 0 ? 0 : last;  // Data may move for as long as the clock is low.
  } else {
    moves_at = 0;
    for (std::size_t n = count; n-- > 0;) {
      if ((moments[edges[n]].levels & clock_line) == 0) moves_at = edges[n];
    }
  }
  for (std::size_t n = 0; n <= last; ++n) {
    Moment& moment = moments[n];
    if (n < last)
      moment.levels = (moment.levels & ~line) | ((n < moves_at ? passed_ : ~passed_) & line);
    moment.judged |= line;
  }
  // Where one side hands a data line to the other, it may twitch while the clock is low.
  if (line == clock_line || ((moments[0].levels | moments[last].levels) & clock_line) != 0)
    glitches_.add(moments[0].at, static_cast<Tick>(count / 2) - (moves_at == 0 && count % 2 == 0));
}

inline bool ClockedDecoder::is_glitch(unsigned line, Time width, std::size_t clock_edge) const {
  if (sampling_.glitch) return width < *sampling_.glitch;
  if (line == clock_line) return is_narrow(width, clock_edge);
  return is_narrow(width, clock_edge) && is_narrow(width, clock_edge + 1);
}

inline Time ClockedDecoder::clock_pulse(std::size_t edge) const {
  const bool exists = edge < clock_edges_.size() && edge + 1 < clock_edges_.size();
  return exists ? std::min(clock_edges_[edge + 1] - clock_edges_[edge], no_pulse) : no_pulse;
}

/// Whether `width` is too narrow beside the clock's pulses of the level that follows that edge.
bool ClockedDecoder::is_narrow(Time width, std::size_t pulse) const {
  const bool is_one_sample = sampling_.is_one_sample(width);
  if (!is_one_sample && width / 2 >= std::min(clock_pulse(pulse - 2), clock_pulse(pulse + 2)) / 4 &&
      width >= std::min(clock_pulse(pulse - 4), clock_pulse(pulse + 4)) / 2) {
    return false;
  }
  // The side on which the clock is faster is the one that the pulse belongs to.
  Time period = never, usual_width{};
  for (const bool later : {false, true}) {
    std::array<Time, neighbours> widths, periods;
    for (std::size_t n = 0; n < neighbours; ++n) {
      const std::size_t other = later ? pulse + 2 * n + 2 : pulse - 2 * n - 2;
      widths[n] = clock_pulse(other);
      periods[n] = widths[n] + clock_pulse(later ? other - 1 : other + 1);
    }
    if (const Time median = median_of(periods); median < period) {
      period = median;
      usual_width = median_of(widths);
    }
  }
  // Spikes on a bus at rest have only each other as neighbours.
  if (is_one_sample && period / 32 > width) return true;
  if (period >= no_pulse) return false;
  return is_one_sample ? usual_width > width * 5 / 2 : usual_width / 5 > width;
}

}  // namespace camsim::traffic
