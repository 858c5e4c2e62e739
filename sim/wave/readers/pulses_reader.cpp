#include "sim/wave/readers/pulses_reader.hpp"

#include <memory>
#include <optional>
#include <queue>

#include "sim/base/error.hpp"
#include "sim/base/lines.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/readers/tick_scale.hpp"

namespace camsim::wave {
namespace {

class PulsesReader : public Reader {
 public:
  explicit PulsesReader(const Path& path) : Reader(path) {
    Lines lines(path);
    try {
      read_all(lines);
    } catch (const InputError& error) {
      fail("{}: {}", lines.where(), lines.cut_off() ? "the file is truncated" : error.what());
    }
    resolution_ = Time(10);
    for (int wire = 0; wire < wire_count(); ++wire) due_.emplace(Time::zero(), wire);
  }

  bool read(std::vector<Change>& changes) override {
    for (; !due_.empty() && changes.size() < 4096; due_.pop()) {
      const auto [time, wire] = due_.top();
      Track& track = tracks_[wire];
      changes.push_back({time, wire, track.high ? Level::high : Level::low});
      track.high = !track.high;
      read_until_ = time;
      if (const auto next = track.next_edge()) {
        due_.emplace(std::max(to_time(*next), time + Time(1)), wire);
      }
    }
    return !changes.empty();
  }

  double progress() const override {
    return read_until_ < end_ ? to_seconds(read_until_) / to_seconds(end_) : 1;
  }

 private:
  struct Run {
    double first = 0;
    double width = 0;
    double period = 0;
    Tick edges = 1;

    double edge(Tick n) const {
      const Tick pulse = n / 2;
      return first + static_cast<double>(pulse) * period + (n % 2 == 1 ? width : 0);
    }
  };

  struct Track {
    bool high;
    std::vector<Run> runs = {};
    std::size_t run = 0;
    Tick edge = 0;

    std::optional<double> next_edge() {
      if (run < runs.size() && edge == runs[run].edges) ++run, edge = 0;
      return run < runs.size() ? std::optional(runs[run].edge(edge++)) : std::nullopt;
    }
  };

  Time to_time(double clocks) const { return from_seconds(clocks / *clock_hertz_); }

  void read_all(Lines& lines) {
    const auto next_words = [&] {
      std::string_view line = lines.next();
      while (line.starts_with('#')) line = lines.next();
      if (line.empty()) fail("the file is truncated");
      return split(line, " \t");
    };
    const auto number_after = [&](std::string_view key, double minimum, double maximum) {
      const std::vector<std::string> words = next_words();
      if (words.size() != 2 || !same_name(words[0], key)) fail("expected '{}' and a number", key);
      return parse_number(words[1], minimum, maximum);
    };
    if (!same_name(join(next_words(), " "), pulses_signature))
      fail("expected '{}'", pulses_signature);
    clock_hertz_ = number_after("clock", 1, 1e12);
    length_ = number_after("length", 0, 1e30);
    end_ = time_in_file(length_ / *clock_hertz_);
    for (auto words = next_words(); words.size() != 1 || !same_name(words[0], "end");
         words = next_words()) {
      if (words.size() == 3 && same_name(words[1], "starts")) {
        declare("", words[0], 1, allocate_wires(1));
        tracks_.push_back({choose("level", words[2], {"low", "high"}) == 1});
      } else {
        add_run(words);
      }
    }
  }

  void add_run(const std::vector<std::string>& words) {
    constexpr const char* keys[] = {"at", "for", "every", "times"};
    bool well_formed =
        !tracks_.empty() && (words.size() == 2 || words.size() == 4 || words.size() == 8);
    for (std::size_t n = 0; well_formed && n < words.size(); n += 2)
      well_formed = same_name(words[n], keys[n / 2]);
    if (!well_formed) fail("expected 'PIN starts low', or 'at T for T every T times N' below it");

    const auto time = [&](std::size_t n) {
      return n < words.size() ? parse_number(words[n], 0, length_) : 0;
    };
    const Tick count = words.size() == 8 ? parse_integer(words[7], 1, 1'000'000'000) : 1;
    const Run run{time(1), time(3), time(5), words.size() == 2 ? 1 : 2 * count};
    std::vector<Run>& runs = tracks_.back().runs;
    if ((count > 1 && run.period <= run.width) ||
        (!runs.empty() && run.first < runs.back().edge(runs.back().edges - 1))) {
      fail("pulses overlap");
    }
    if (run.edge(run.edges - 1) > length_ + 1) fail("pulses go on past the length");
    runs.push_back(run);
  }

  double length_ = 0;
  std::vector<Track> tracks_;
  using Due = std::pair<Time, int>;
  std::priority_queue<Due, std::vector<Due>, std::greater<>> due_;
  Time read_until_{};
};

}  // namespace

std::unique_ptr<Reader> open_pulses(const Path& path) {
  return std::make_unique<PulsesReader>(path);
}

}  // namespace camsim::wave
