#include "sim/traffic/captures/wires/wave_capture.hpp"

#include <algorithm>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/traffic/captures/pin_names.hpp"
#include "sim/traffic/captures/sample_grid.hpp"
#include "sim/traffic/captures/wires/channels.hpp"
#include "sim/traffic/captures/wires/i2c_decoder.hpp"
#include "sim/traffic/captures/wires/pin_decoder.hpp"
#include "sim/traffic/captures/wires/serial_decoder.hpp"
#include "sim/traffic/captures/wires/spi_decoder.hpp"
#include "sim/wave/readers/edges.hpp"

namespace camsim::traffic {
namespace {

/// The bus is chosen once its pins have had so many edges, or all the pins so many.
constexpr std::size_t opening_bus_edges = 1 << 14;
constexpr std::size_t most_opening_edges = 1 << 17;
/// Beyond so many events of one decoder, the other may no longer hold them up.
constexpr std::size_t most_held_events = 1 << 15;

std::vector<int> wires_of(const Channels& channels) {
  std::vector<int> wires;
  wires.reserve(channels.by_role.size());
  for (const Channels::Channel& channel : channels.by_role) wires.push_back(channel.wire);
  return wires;
}

class WaveCapture : public Capture {
 public:
  WaveCapture(std::unique_ptr<wave::Reader> reader, const Wiring& wiring,
              const CaptureOptions& options, std::optional<Side> side)
      : reader_(std::move(reader)),
        channels_(*reader_, wiring, options.request.map, side),
        edges_(*reader_, wires_of(channels_)),
        lines_(channels_.by_role.size()),
        is_one_side_(side.has_value()) {
    const std::vector<wave::Edge> opening = read_opening();
    find_sampling(opening, options);
    choose_bus(opening);
    make_decoders(wiring, options);
    for (const wave::Edge& edge : opening) give(edge);
  }

  std::optional<Event> next() override {
    for (;; decode_more()) {
      WireDecoder* first = nullptr;
      Time earliest = never;
      for (const std::unique_ptr<WireDecoder>& decoder : decoders_) {
        const Time at =
            decoder->events.empty() ? decoder->undecided_from() : decoder->events.front().at;
        if (at >= earliest) continue;
        earliest = at;
        first = decoder.get();
      }
      if (first != nullptr && !first->events.empty()) {
        Event event = std::move(first->events.front());
        first->events.pop_front();
        last_end_ = std::max(last_end_, event.end);
        return event;
      }
      if (has_ended_) return std::nullopt;
    }
  }

  Bus bus() const override { return bus_; }
  Timing timing() const override { return Timing::wires; }
  bool is_waveform() const override { return true; }
  /// An analyser's VCD may pass for a simulator's, and only its grid shows that it was sampled.
  Time resolution() const override { return sampling_.grid; }
  Time end() const override { return std::max(reader_->end(), last_end_); }

  Notes notes() const override {
    Notes notes;
    if (!channels_.missing_bus.empty())
      notes.push_back("the capture has none of the board's buses; " + channels_.missing_bus);
    if (bus_ == Bus::serial && !is_one_side_) {
      for (const Side side : {Side::host, Side::device}) {
        if (!channels_.has(side == Side::host ? Channels::serial_in : Channels::serial_out))
          notes.push_back(fmt::format("the capture has no channel with {}", bytes_of(side)));
      }
    }
    if (bus_ == Bus::spi && !channels_.has(Channels::spi_out))
      notes.push_back(fmt::format("the capture has no channel with {}", bytes_of(Side::device)));
    for (const std::unique_ptr<WireDecoder>& decoder : decoders_) decoder->add_notes(notes);
    if (other_bus_clocks_.count >= 16)
      other_bus_clocks_.report(notes, "edges of another bus's clock, which is not decoded");
    return notes;
  }

 private:
  struct Line {
    WireDecoder* decoder = nullptr;
    int number = 0;
    std::optional<bool> high = {};
  };

  /// A released line is pulled up. One whose level is unknown counts as keeping its last.
  static std::optional<bool> level_after(const wave::Edge& edge) {
    if (edge.level == wave::Level::unknown) return std::nullopt;
    return edge.level != wave::Level::low;
  }

  std::vector<wave::Edge> read_opening() {
    std::vector<wave::Edge> opening;
    std::size_t on_buses = 0;
    while (on_buses < opening_bus_edges && opening.size() < most_opening_edges &&
           edges_.peek() != nullptr) {
      for (const wave::Edge& edge : take_batch()) {
        opening.push_back(edge);
        on_buses += edge.pin < Channels::others ? 1 : 0;
        if (std::optional<bool>& high = lines_[edge.pin].high; !high) high = level_after(edge);
      }
    }
    return opening;
  }

  /// It ends between two times, and is valid until the next `peek`.
  std::span<const wave::Edge> take_batch() {
    const std::span<const wave::Edge> batch = edges_.at_hand();
    edges_.skip_to(batch.data() + batch.size());
    now_ = batch.back().at;
    return batch;
  }

  void find_sampling(const std::vector<wave::Edge>& opening, const CaptureOptions& options) {
    const Time tick = reader_->resolution();
    const bool is_ours = reader_->clock_hertz().has_value();
    sampling_ = {tick, is_ours || !reader_->is_sampled(), tick, options.glitch};
    if (is_ours || (!sampling_.is_exact && tick > 1ns)) return;
    // An export of the changes alone does not say how often they were sampled.
    std::vector<Time> intervals;
    for (std::size_t n = 1; n < opening.size(); ++n) {
      if (opening[n - 1].was != wave::Level::unknown)
        intervals.push_back(opening[n].at - opening[n - 1].at);
    }
    sampling_.grid = grid_of(std::move(intervals), tick).value_or(tick);
    if (!sampling_.is_exact) sampling_.period = sampling_.grid;
  }

  void choose_bus(const std::vector<wave::Edge>& opening) {
    std::array<int, Channels::others> counts{};
    bool is_selected = false;
    int selected_clocks = 0;
    bool has_frame = false;
    for (const wave::Edge& edge : opening) {
      if (edge.pin < Channels::others) ++counts[edge.pin];
      if (edge.pin == Channels::spi_select) {
        is_selected = edge.level == wave::Level::low;
        has_frame = has_frame || (edge.rises() && selected_clocks >= 8);
      }
      if (edge.pin == Channels::spi_clock && is_selected && edge.rises()) ++selected_clocks;
    }
    const int serial_edges = counts[Channels::serial_in] + counts[Channels::serial_out];
    if (channels_.has_serial()) bus_ = Bus::serial;
    if (channels_.has_i2c() && (bus_ == Bus::none || counts[Channels::scl] > serial_edges))
      bus_ = Bus::i2c;
    if (channels_.has_spi() && (bus_ == Bus::none || has_frame)) bus_ = Bus::spi;
  }

  void make_decoders(const Wiring& wiring, const CaptureOptions& options) {
    const auto add = [&](std::unique_ptr<WireDecoder> decoder, std::size_t from, std::size_t to) {
      for (std::size_t role = from; role < to; ++role) {
        if (!channels_.has(role)) continue;
        Line& line = lines_[role];
        const bool high = line.high.value_or(true);
        line = {decoder.get(), static_cast<int>(role - from), high};
        decoder->begin(line.number, high);
      }
      decoders_.push_back(std::move(decoder));
    };
    add(pin_decoder(sampling_, wiring.others), Channels::others, lines_.size());
    if (bus_ == Bus::serial && wiring.serial) {
      add(serial_decoder(sampling_, wiring.serial->usual_baud, options,
                         {channels_.by_role[Channels::serial_in].inverter,
                          channels_.by_role[Channels::serial_out].inverter}),
          Channels::serial_in, Channels::scl);
    }
    if (bus_ == Bus::i2c)
      add(i2c_decoder(sampling_, on_i2c_edge), Channels::scl, Channels::spi_clock);
    if (bus_ == Bus::spi) {
      add(spi_decoder(sampling_, channels_.has(Channels::spi_out)), Channels::spi_clock,
          Channels::others);
    }
  }

  void give(const wave::Edge& edge) {
    Line& line = lines_[edge.pin];
    const std::optional<bool> high = level_after(edge);
    if (!high || std::exchange(line.high, high) == high) return;
    if (line.decoder != nullptr) {
      line.decoder->take(line.number, edge.at, *high);
    } else if (edge.pin == Channels::scl || edge.pin == Channels::spi_clock) {
      other_bus_clocks_.add(edge.at);
    }
  }

  void decode_more() {
    using Urgency = WireDecoder::Urgency;
    Urgency urgency = Urgency::none;
    if (edges_.peek() != nullptr) {
      for (const wave::Edge& edge : take_batch()) give(edge);
      if (decoders_.front()->events.size() > most_held_events) urgency = Urgency::pressed;
    } else {
      now_ = std::max(now_, reader_->end());
      urgency = Urgency::ended;
      has_ended_ = true;
    }
    within(fmt::format("{}: before {:.6f} s", reader_->path().string(), to_seconds(now_)), [&] {
      for (const std::unique_ptr<WireDecoder>& decoder : decoders_)
        decoder->catch_up(now_, urgency);
    });
  }

  std::unique_ptr<wave::Reader> reader_;
  Channels channels_;
  wave::Edges edges_;
  std::vector<Line> lines_;  // By their roles.
  bool is_one_side_;
  Sampling sampling_{};
  Bus bus_ = Bus::none;
  std::vector<std::unique_ptr<WireDecoder>> decoders_;  // That of the other pins is the first.
  Time now_{};
  Time last_end_{};  // A stop bit may outlast the samples.
  bool has_ended_ = false;
  Tally other_bus_clocks_;
};

}  // namespace

std::unique_ptr<Capture> open_wave_capture(std::unique_ptr<wave::Reader> reader,
                                           const Wiring& wiring, const CaptureOptions& options,
                                           std::optional<Side> side) {
  return std::make_unique<WaveCapture>(std::move(reader), wiring, options, side);
}

}  // namespace camsim::traffic
