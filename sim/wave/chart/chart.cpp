#include "sim/wave/chart/chart.hpp"

#include <algorithm>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

/// Merging leaves at most three stretches in two pixels, so it frees over half of these.
constexpr std::size_t most_stretches_in_row = 4096;
constexpr std::size_t most_line_starts = 4096;

/// As Verilog prints it: x or z if all of the bits are that, and X or Z if some are.
char hex_digit_of(std::span<const Level> bits) {
  const auto unknown = std::ranges::count(bits, Level::unknown);
  const auto released = std::ranges::count(bits, Level::released);
  if (unknown > 0) return unknown == std::ssize(bits) ? 'x' : 'X';
  if (released > 0) return released == std::ssize(bits) ? 'z' : 'Z';
  int digit = 0;
  for (const Level bit : bits) digit = 2 * digit + (bit == Level::high ? 1 : 0);
  return "0123456789ABCDEF"[digit];
}

}  // namespace

Chart::Chart(std::string title, Time from, Time to)
    : title_(std::move(title)), from_(from), to_(std::max(to, from + Time(1))) {}

int Chart::add_row(std::string name, bool is_rival) {
  rows_.push_back({std::move(name), false, is_rival, {{from_}}});
  return static_cast<int>(rows_.size()) - 1;
}

int Chart::add_bus_row(std::string name, bool is_rival) {
  const int row = add_row(std::move(name), is_rival);
  rows_[row].is_bus = true;
  return row;
}

std::optional<int> Chart::find_row(std::string_view name) const {
  for (int row = 0; row < std::ssize(rows_); ++row) {
    if (rows_[row].name == name) return row;
  }
  return std::nullopt;
}

bool Chart::has_edge(int row, Time at) const {
  return std::ranges::count(rows_[row].stretches, at, &Stretch::start) > 0;
}

void Chart::set_first_level(int row, Level level) {
  rows_[row].stretches.front() = {from_, level};
  if (level != Level::unknown) first_known_ = from_;
}

void Chart::add_edge(int row, Time at, Level level) { add_stretch(row, {at, level}); }

void Chart::add_bits(int row, Time at, std::span<const Level> bits) {
  std::string digits;
  while (!bits.empty()) {
    const std::size_t count = (bits.size() - 1) % 4 + 1;
    digits += hex_digit_of(bits.first(count));
    bits = bits.subspan(count);
  }
  if (digits.find_first_not_of('x') == digits.npos) return add_edge(row, at, Level::unknown);
  if (digits.find_first_not_of('z') == digits.npos) return add_edge(row, at, Level::released);
  add_value(row, at, std::move(digits));
}

void Chart::add_value(int row, Time at, std::string value) {
  const Level level = value.empty() ? Level::unknown : Level::high;
  add_stretch(row, {at, level, false, std::move(value)});
}

void Chart::add_glitch(int row, Time at) {
  if (at < from_ || at > to_) return;
  std::vector<Time>& all = rows_[row].glitches;
  all.push_back(at);
  if (all.size() < most_stretches_in_row) return;
  const Time pixel = (at - all.front()) / plot_width + Time(1);
  const auto share_a_pixel = [&](Time one, Time other) { return one / pixel == other / pixel; };
  all.erase(std::unique(all.begin(), all.end(), share_a_pixel), all.end());
}

void Chart::add_stretch(int row, Stretch stretch) {
  // No chart has room for a longer value, and a row may hold thousands of them.
  constexpr std::size_t longest_value = 256;
  std::vector<Stretch>& stretches = rows_[row].stretches;
  Stretch& last = stretches.back();
  const Time at = stretch.start;
  if (at > to_ || (stretch.level == last.level && stretch.value == last.value)) return;
  first_known_ = std::min(first_known_, std::max(at, from_));

  // A dump's first values come as changes from x, and are no edges.
  if (at < from_ || (at == from_ && stretches.size() == 1 && last.level == Level::unknown)) {
    last = std::move(stretch);
    last.start = from_;
    return;
  }
  if (last.value.size() > longest_value) {
    last.value = "…" + last.value.substr(last.value.size() - longest_value);
    last.value.shrink_to_fit();
  }
  stretches.push_back(std::move(stretch));
  // The chart is at least this long in the end, so nothing is merged that could be drawn.
  if (stretches.size() == most_stretches_in_row) merge_dense_edges(rows_[row], at - first_known_);
}

void Chart::merge_dense_edges(Row& row, Time span) {
  const Time narrow = span / plot_width * (row.is_bus ? 4 : 2) + Time(1);
  std::vector<Stretch>& all = row.stretches;
  const auto is_dense = [&](std::size_t n) {
    return n + 1 < all.size() && (all[n].is_busy || all[n + 1].start - all[n].start < narrow);
  };
  std::size_t kept = 1;
  for (std::size_t n = 1, end = 1; n < all.size(); n = end) {
    bool has_busy = false;
    for (; is_dense(end); ++end) has_busy = has_busy || all[end].is_busy;
    if (has_busy || end - n >= 3) {
      all[kept++] = {all[n].start, Level::unknown, true};
      continue;
    }
    for (end = std::max(end, n + 1); n < end; ++n) std::swap(all[kept++], all[n]);
  }
  all.resize(kept);
}

void Chart::add_dimension(Dimension dimension) {
  for (const std::string& pin : {dimension.from_pin, dimension.to_pin}) {
    if (!pin.empty() && !find_row(pin)) fail("the chart has no row {} to dimension", quote(pin));
  }
  dimensions_.push_back(std::move(dimension));
}

void Chart::add_line_start(Time at, int number) {
  if (at >= to_) return;
  if (at <= from_) {
    line_starts_.clear();
    line_count_ = 1;
  } else if (at != last_line_start_) {
    ++line_count_;
  } else if (!line_starts_.empty() && line_starts_.back().at == at) {
    line_starts_.pop_back();
  }
  last_line_start_ = at;
  if (number % line_stride_ == 0) line_starts_.push_back({at, number});
  if (line_starts_.size() < most_line_starts) return;
  line_stride_ *= 10;
  std::erase_if(line_starts_,
                [&](const LineStart& line) { return line.number % line_stride_ != 0; });
}

void Chart::set_window(Time from, Time to) {
  from_ = from;
  to_ = std::max(to, from + Time(1));
  for (Row& row : rows_) {
    std::vector<Stretch>& all = row.stretches;
    if (all.size() > 1 && all[1].start == from && all[0].level == Level::unknown)
      all.erase(all.begin());
    all[0].start = from;
    std::erase_if(row.glitches, [&](Time at) { return at < from; });
  }
}

}  // namespace camsim::wave
