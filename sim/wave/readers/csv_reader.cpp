#include "sim/wave/readers/csv_reader.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/lines.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/readers/csv_layout.hpp"
#include "sim/wave/readers/tick_scale.hpp"

namespace camsim::wave {
namespace {

class CsvReader : public Reader {
 public:
  CsvReader(const Path& path, const ReadOptions& options)
      : Reader(path), lines_(path), threshold_(options.threshold), layout_(survey()) {
    next_held_ = layout_.first_sample;
    line_ = held_[std::min(layout_.first_sample, held_.size() - 1)].number;
    blaming_the_line([&] {
      if (layout_.first_sample == held_.size()) fail("the file has no samples");
      choose_rate(options);
      for (const Column& column : layout_.columns) declare_column(column);
      if (signals().empty()) fail("no column holds levels, buses or voltages");
    });
    std::erase_if(layout_.columns,
                  [](const Column& column) { return column.kind == Column::Kind::text; });
    levels_.assign(wire_count(), Level::unknown);
    reported_ = levels_;
    changed_.assign(wire_count(), never);
  }

  bool read(std::vector<Change>& changes) override {
    constexpr std::size_t batch = 4096;
    bool ended = false;
    blaming_the_line([&] {
      for (std::size_t n = 0; n < batch && changes.size() < batch && !ended; ++n) {
        const std::string_view line = next_line();
        ended = line.empty();
        if (!ended && !is_csv_comment(line)) read_row(line, changes);
      }
    });
    return !ended || !changes.empty();
  }

  double progress() const override { return lines_.progress(); }

 private:
  using Timing = CsvLayout::Timing;

  struct HeldLine {
    std::string text;
    std::size_t number;
  };

  template <typename Work>
  void blaming_the_line(Work work) {
    try {
      work();
    } catch (const InputError& error) {
      const bool cut = row_ > 0 && lines_.cut_off() && line_ == lines_.number();
      fail("{}:{}: {}{}", path().string(), line_, cut ? "the file is truncated: " : "",
           error.what());
    }
  }

  /// The first lines are held, so that a pipe need not be read twice.
  CsvLayout survey() {
    constexpr std::size_t most_lines = 4 * CsvLayout::longest_preamble;
    constexpr std::size_t most_bytes = 4 << 20;
    try {
      for (std::size_t bytes = 0; held_.size() < most_lines && bytes < most_bytes;) {
        const std::string_view line = lines_.next();
        if (line.empty()) break;
        held_.push_back({std::string(line), lines_.number()});
        bytes += line.size();
      }
    } catch (const InputError& error) {
      fail("{}: {}", lines_.where(), error.what());
    }
    std::vector<std::string_view> lines;
    lines.reserve(held_.size());
    for (const HeldLine& line : held_) lines.emplace_back(line.text);
    try {
      return CsvLayout(lines);
    } catch (const CsvLayout::Error& error) {
      fail("{}:{}: {}", path().string(), held_.empty() ? 1 : held_[error.line].number,
           error.what());
    }
  }

  std::string_view next_line() {
    if (next_held_ < held_.size()) {
      line_ = held_[next_held_].number;
      return held_[next_held_++].text;
    }
    line_ = lines_.number() + 1;
    const std::string_view line = lines_.next();
    line_ = lines_.number();
    return line;
  }

  void choose_rate(const ReadOptions& options) {
    if (!layout_.unknown_time_unit.empty()) {
      log_warning(
          fmt::format("{}: the times are taken as seconds, as {} is none of s, ms, us, ns and ps",
                      path().string(), quote(layout_.unknown_time_unit)));
    }
    const bool has_times = layout_.timing > Timing::numbers;
    if (!has_times && !layout_.rate && !options.rate) {
      fail(
          "the file has neither a time column nor a sample rate; give one, as in --rate 100MHz, "
          "or head a column of times with 'Time [s]'");
    }
    has_analogue_ = std::ranges::count(layout_.columns, Column::Kind::analogue, &Column::kind) > 0;
    const auto is_pod = [](const Column& column) { return column.first_channel.has_value(); };
    if (!has_times || (layout_.rate && layout_.timing == Timing::bare_times)) {
      count_in_samples(layout_.rate, options);
    } else if (layout_.rate) {
      resolution_ = from_seconds(1 / *layout_.rate);
    } else if (has_analogue_ || std::ranges::any_of(layout_.columns, is_pod)) {
      resolution_ = std::max(resolution_, sample_period());
    }
  }

  /// An oscilloscope samples evenly, though it prints the times with few digits.
  Time sample_period() {
    std::vector<Stamp> stamps;
    for (std::size_t n = layout_.first_sample; n < held_.size(); ++n) {
      split_row(held_[n].text, layout_.separator, cells_);
      if (const auto stamp = Stamp::in(cell(layout_.clock_columns[0]))) stamps.push_back(*stamp);
    }
    if (stamps.size() < 2) return {};
    const double step = (stamps.back() - stamps.front()) / static_cast<double>(stamps.size() - 1);
    for (std::size_t n = 1; n < stamps.size(); ++n) {
      if (!(std::abs((stamps[n] - stamps[n - 1]) - step) <= step / 2)) return {};
    }
    return from_seconds(std::min(step * layout_.seconds_per_unit, 1e3));
  }

  void declare_column(const Column& column) {
    if (column.kind == Column::Kind::text) return omit(column.label, "a column of text");
    if (column.first_channel) {
      const int lowest = allocate_wires(column.width) + column.width - 1;
      for (int n = 0; n < column.width; ++n)
        declare("", fmt::format("D{}", *column.first_channel + n), 1, lowest - n);
      return;
    }
    const std::size_t name =
        layout_.scope_separator != 0 ? column.label.rfind(layout_.scope_separator) + 1 : 0;
    declare(column.label.substr(0, name), column.label.substr(name), column.width,
            allocate_wires(column.width));
  }

  std::string_view cell(std::size_t index) const {
    return index < cells_.size() ? cells_[index] : "";
  }

  void read_row(std::string_view line, std::vector<Change>& changes) {
    split_row(line, layout_.separator, cells_);
    if (cells_.empty()) return;
    // Empty cells at a row's end are dropped, and only text and voltages can be empty.
    const Column& last = layout_.columns.back();
    const bool may_be_empty =
        last.kind == Column::Kind::analogue && line.back() == layout_.separator;
    if (cells_.size() > layout_.cell_count || (cells_.size() <= last.index && !may_be_empty))
      fail("expected {} columns, not {}", layout_.cell_count, cells_.size());

    const Time time = time_of_row();
    if (time < std::exchange(last_time_, time)) {
      // Some of OWON's exports count their times down.
      fail("time goes backwards{}",
           row_ == 1 ? "; if the rows are in order, delete the times and give --rate" : "");
    }
    end_ = time + resolution();
    std::span<Level> rest = levels_;
    for (Column& column : layout_.columns) {
      try {
        column.decode(cell(column.index), threshold_, rest.first(column.width));
      } catch (const InputError& error) {
        fail("{}: {}", printable(column.label), error.what());
      }
      rest = rest.subspan(column.width);
    }
    ++row_;
    for (std::size_t wire = 0; wire < levels_.size(); ++wire) {
      if (std::exchange(reported_[wire], levels_[wire]) == levels_[wire]) continue;
      changes.push_back({time, static_cast<int>(wire), levels_[wire]});
      // A spreadsheet may have saved the times with three digits.
      if (std::exchange(changed_[wire], time) == time && !std::exchange(lost_pulses_, true))
        omit("", "pulses between rows of the same time");
    }
  }

  /// Counted from the first row, in the column's own unit.
  double stamp_of_row() {
    if (layout_.timing == Timing::rows) return static_cast<double>(row_);
    const std::string_view text = cell(layout_.clock_columns[0]);
    const auto stamp = Stamp::in(text);
    if (!stamp) fail("{} is not a number or a date", quote(text));
    for (const std::size_t column : layout_.clock_columns) {
      if (cell(column) != text && number_in(cell(column)) != number_in(text))
        fail("the channels have different times; export them with one time column");
    }
    if (row_ == 0) first_stamp_ = *stamp;
    return *stamp - first_stamp_;
  }

  Time time_of_row() {
    const double stamp = stamp_of_row();
    const std::optional<double> rate = sample_rate();
    if (!rate) return time_in_file(stamp * layout_.seconds_per_unit);
    if (layout_.timing <= Timing::numbers) return time_in_file(stamp / *rate);

    // sigrok has worked its times out from the rate that it states.
    const double stated = layout_.rate.value_or(*rate);
    if (stamp != std::floor(stamp))
      return time_in_file(stamp * layout_.seconds_per_unit * (stated / *rate));
    // It counts in the largest of s, ms, us and ns that a sample fills, and drops the fraction of
    // each sample. Where it has not seen the rate in time, all its stamps are 0.
    const double step =
        std::floor(std::pow(1000.0, std::ceil(std::log10(stated) / 3 - 1e-9)) / stated);
    return time_in_file((stamp == 0 ? static_cast<double>(row_) : stamp / step) / *rate);
  }

  Lines lines_;
  std::vector<HeldLine> held_;
  std::optional<Threshold> threshold_;
  CsvLayout layout_;
  std::size_t next_held_ = 0;
  std::size_t line_ = 0;

  Cells cells_;
  std::vector<Level> levels_;
  std::vector<Level> reported_;
  std::vector<Time> changed_;
  bool lost_pulses_ = false;
  Tick row_ = 0;
  Stamp first_stamp_{};
  Time last_time_{};
};

}  // namespace

std::unique_ptr<Reader> open_csv(const Path& path, const ReadOptions& options) {
  return std::make_unique<CsvReader>(path, options);
}

}  // namespace camsim::wave
