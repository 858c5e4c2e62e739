#include "sim/wave/readers/csv_layout.hpp"

#include <algorithm>
#include <set>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

using Timing = CsvLayout::Timing;

constexpr std::size_t most_columns = 1 << 14;

std::vector<std::string> words_of(std::string_view label) {
  return split(lower_case(label), " \t[]()_:/");
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

std::optional<double> seconds_in(std::string_view unit) {
  if (is_one_of(unit, {"s", "sec", "second", "seconds"})) return 1;
  if (is_one_of(unit, {"ms", "milliseconds"})) return 1e-3;
  if (is_one_of(unit, {"us", "µs", "μs", "\xB5s", "microseconds"})) return 1e-6;
  if (is_one_of(unit, {"ns", "nanoseconds"})) return 1e-9;
  if (is_one_of(unit, {"ps", "picoseconds"})) return 1e-12;
  return std::nullopt;
}

/// What a label says of time.
struct TimeLabel {
  Timing timing = Timing::rows;
  double seconds = 1;
  /// A channel could have that name too, so its cells decide.
  bool doubtful = false;

  TimeLabel(std::string_view label, bool in_first_column) {
    const std::vector<std::string> words = words_of(label);
    if (words.empty()) return;
    const std::string all = join(words, " ");
    const auto unit = seconds_in(words.back());
    const bool says_time = is_one_of(words[0], {"time", "timestamp"});
    seconds = unit.value_or(1);
    if (is_one_of(all,
                  {"sample in buffer", "sample in window", "sequence", "sample number", "#"})) {
      timing = Timing::numbers;
    } else if (is_one_of(all, {"sample", "index", "nr", "no", "no.", "point", "counter"})) {
      timing = Timing::numbers;
      doubtful = true;
    } else if (unit && says_time) {
      timing = Timing::times;
    } else if ((says_time && words.size() == 1) ||
               is_one_of(all, {"samples", "time samples", "x-axis"}) ||
               (unit && words[0].size() >= 4 && (in_first_column || words.size() == 1))) {
      timing = Timing::bare_times;
    } else if (is_one_of(words[0], {"t", "x", "date", "datetime", "in"}) ||
               (unit && words.size() == 1)) {
      if (words.size() == 1 || unit || words[1].starts_with("ch")) timing = Timing::times;
      doubtful = words.size() == 1 || !unit;
    }
  }
};

class Surveyor {
 public:
  Surveyor(const std::vector<std::string_view>& lines, CsvLayout& layout) : layout_(layout) {
    bool has_samples = false;
    for (std::size_t n = 0; n < lines.size(); ++n) {
      const auto header = has_samples || n + 1 == lines.size()
                              ? std::nullopt
                              : header_in_comment(lines[n], lines[n + 1]);
      if (!header && is_csv_comment(lines[n])) {
        try {
          if (rows_.empty()) read_comment(lines[n]);
        } catch (const InputError& error) {
          throw CsvLayout::Error(error.what(), n);
        }
        continue;
      }
      Row row{n, header.value_or(lines[n])};
      split_row(row.line, separator_in(row.line), row.cells);
      if (row.cells.size() > most_columns)
        throw CsvLayout::Error(fmt::format("more than {} columns", most_columns), n);
      has_samples = has_samples || is_sample(row.at(0));
      if (!row.cells.empty()) rows_.push_back(std::move(row));
    }
    if (rows_.empty() && lines.size() > CsvLayout::longest_preamble)
      throw CsvLayout::Error(fmt::format("its first {} lines have no samples", lines.size()), 0);
    if (rows_.empty()) throw CsvLayout::Error("the file has no samples", 0);
    end_of_lines_ = lines.size();
  }

  void survey() {
    if (!find_settings_beside_samples() && !find_unit_above_names()) find_header();
    layout_.first_sample = first_ < rows_.size() ? rows_[first_].index : end_of_lines_;
    layout_.cell_count = labels_.size();
    notes_.resize(labels_.size());
    for (std::size_t n = 0; n < first_; ++n) read_setting(rows_[n].cells);
    choose_clock();
    add_columns();
  }

 private:
  struct Row {
    std::size_t index;
    std::string_view line;
    Cells cells = {};

    std::string_view at(std::size_t n) const { return n < cells.size() ? cells[n] : ""; }
  };

  /// A header that looks like a comment: OWON's "#,Time(ms),CH1(mV)", whose first column counts the
  /// samples, or NumPy's "# Time,CLK". Gives it without the mark of a comment.
  static std::optional<std::string_view> header_in_comment(std::string_view line,
                                                           std::string_view next) {
    if (!line.starts_with('#') || !is_csv_comment(line) || is_csv_comment(next))
      return std::nullopt;
    const char separator = separator_in(line);
    Cells cells, below;
    split_row(line, separator, cells);
    split_row(next, separator, below);
    if (cells.size() < 2 || cells.size() != below.size()) return std::nullopt;
    if (cells[0] == "#") return line;
    const bool has_clock = TimeLabel(trim(cells[0].substr(1)), true).timing != Timing::rows;
    return has_clock ? std::optional(trim(line.substr(1))) : std::nullopt;
  }

  /// sigrok's "; Channels (2/8): D0, D1" and "; Samplerate: 24 MHz".
  void read_comment(std::string_view line) {
    const auto colon = line.find(':');
    if (colon == std::string_view::npos) return;
    const std::string key = lower_case(line.substr(0, colon));
    const std::string_view value = line.substr(colon + 1);
    if (key.starts_with("; channels")) {
      channels_.clear();
      for (const std::string& name : split(value, ",")) channels_.emplace_back(trim(name));
    } else if (key.ends_with("samplerate")) {
      layout_.rate = parse_rate(join(split(value, " ,;\t"), ""));
    } else {
      read_rate(std::string_view(key).substr(1), value.substr(0, value.find_last_not_of(",;") + 1));
    }
  }

  /// A line of the preamble: an oscilloscope's setting, or one of SignalTap's groups.
  void read_setting(const Cells& cells) {
    if (cells.size() < 2) return;
    const auto value = std::find_if(cells.begin() + 1, cells.end() - 1,
                                    [](auto cell) { return !cell.empty() && cell != ":"; });
    read_rate(cells[0], *value);
    if (!cells[0].ends_with('=')) return;
    const auto group = std::ranges::find(labels_, trim(cells[0].substr(0, cells[0].size() - 1)));
    if (group != labels_.end()) notes_[group - labels_.begin()] = cells.back();
  }

  /// Takes the rate from a setting such as "Sample rate" and "25 MHz", or "Time interval" and
  /// "0.20uS". Passes over all others.
  void read_rate(std::string_view name, std::string_view value) {
    const std::string key = join(words_of(name), "");
    const auto [digits, unit] = number_and_unit(trim(value));
    const auto number = number_in(digits);
    if (!number) return;
    if (is_one_of(key, {"sampleinterval", "timeinterval", "sampleperiod"})) {
      const auto seconds = unit.empty() ? 1 : seconds_in(lower_case(unit));
      if (seconds) take_rate(1 / (*number * *seconds));
    } else if (key == "samplerate") {
      try {
        take_rate(*number * parse_rate(fmt::format("1{}", unit)));
      } catch (const InputError&) {
        return;  // The unit is unknown, so the file needs times or --rate.
      }
    }
  }

  void take_rate(double hertz) {
    if (hertz >= 1e-3 && hertz <= 1e12) stated_rate_ = hertz;
  }

  void use_separator_of(std::size_t header) {
    layout_.separator = separator_in(rows_[header].line);
    for (std::size_t n = header; n < rows_.size(); ++n)
      split_row(rows_[n].line, layout_.separator, rows_[n].cells);
  }

  /// Tektronix's older models and LeCroy's give each channel three columns of settings, the time
  /// and the voltage, and no header.
  bool find_settings_beside_samples() {
    const Row& top = rows_[0];
    if (!same_name(top.at(0), "Record Length") || !number_in(top.at(3)) || !number_in(top.at(4)))
      return false;
    use_separator_of(0);
    const auto source =
        std::ranges::find_if(rows_, [](const Row& row) { return row.at(0) == "Source"; });
    labels_.resize(top.cells.size());
    notes_.resize(labels_.size());
    for (std::size_t n = 0; n + 4 < labels_.size(); ++n) {
      if (top.at(n) != top.at(0)) continue;
      labels_[n + 3] = "Time [s]";
      labels_[n + 4] =
          source != rows_.end() ? std::string(source->at(n + 1)) : fmt::format("CH{}", n / 5 + 1);
      notes_[n + 4] = "V";
    }
    skips_unlabelled_ = true;
    return true;
  }

  /// OWON's PC software has "Unit:(mV)", then ",CH1", some measurements, and numbered samples.
  bool find_unit_above_names() {
    constexpr std::string_view mark = "Unit:";
    if (rows_.size() < 3 || !rows_[0].at(0).starts_with(mark) || !rows_[1].at(0).empty())
      return false;
    const std::string_view unit = rows_[0].at(0).substr(mark.size());
    if (!volts_in(unit)) return false;
    use_separator_of(1);
    labels_.assign(rows_[1].cells.begin(), rows_[1].cells.end());
    notes_.assign(labels_.size(), std::string(unit));
    labels_[0] = "#";
    notes_[0].clear();
    first_ = 2;
    while (first_ < rows_.size() && !number_in(rows_[first_].at(0))) ++first_;
    return true;
  }

  bool is_clock_column(std::string_view label, std::size_t column, std::size_t first_row) const {
    const TimeLabel time(label, column == 0);
    if (time.timing == Timing::rows) return false;
    if (!time.doubtful) return true;
    // Times never fall, and are not all levels.
    std::optional<Stamp> last;
    bool all_levels = true;
    for (std::size_t n = first_row; n < std::min(rows_.size(), first_row + 64); ++n) {
      const auto stamp = Stamp::in(rows_[n].at(column));
      if (!stamp || (last && *stamp - *last < 0)) return false;
      last = stamp;
      all_levels = all_levels && level_in(rows_[n].at(column));
    }
    return !all_levels;
  }

  /// "second,Volt", "(ms),(V)" or "Radix - UNSIGNED,HEX". Only Rigol's has numbers too.
  static bool is_note_row(const Row& row) {
    if (is_one_of(lower_case(row.at(0)), {"sequence", "counter"}) &&
        (row.at(1).empty() || volts_in(row.at(1))))
      return true;
    const auto is_note = [](std::string_view cell) {
      const std::vector<std::string> words = words_of(cell);
      if (words.empty()) return false;
      return words[0] == "radix" || volts_in(cell) ||
             (words.size() == 1 && (seconds_in(words[0]) || words[0] == "hex"));
    };
    // A dash is one of VHDL's levels, but beside units it stands for no unit.
    const auto is_value = [](std::string_view cell) { return cell != "-" && is_sample(cell); };
    return std::ranges::any_of(row.cells, is_note) && std::ranges::none_of(row.cells, is_value);
  }

  /// Whether row `n` has the label of a clock, and the samples start below it, after so many bad
  /// ones.
  bool heads_samples(std::size_t n, std::size_t bad_rows) const {
    std::size_t first = n + 1 + bad_rows;
    if (first < rows_.size() && is_note_row(rows_[first])) ++first;
    for (std::size_t column = 0; first < rows_.size() && column < rows_[n].cells.size(); ++column) {
      if (Stamp::in(rows_[first].at(column)) && is_clock_column(rows_[n].at(column), column, first))
        return true;
    }
    return false;
  }

  static bool is_sample(std::string_view cell) { return Stamp::in(cell) || level_in(cell); }

  std::size_t header_row() const {
    const std::size_t last = std::min(rows_.size(), CsvLayout::longest_preamble + 1);
    for (const std::size_t bad_rows : {0, 1}) {
      for (std::size_t n = 0; n < last; ++n) {
        if (heads_samples(n, bad_rows)) return n;
      }
    }
    // With no clock, it is the row above the first number; but a bus's "a5" is no label.
    std::size_t first = 0;
    while (first < rows_.size() && !number_in(rows_[first].at(0))) ++first;
    if (first == rows_.size() || first == 0) return 0;
    const std::size_t header = first - (first > 1 && is_note_row(rows_[first - 1]) ? 2 : 1);
    const auto is_value = [](std::string_view cell) {
      return is_sample(cell) || cell.find_first_not_of("0123456789abcdefABCDEFx") == cell.npos;
    };
    if (!heads_samples(header, 0) && std::ranges::any_of(rows_[header].cells, is_value)) return 0;
    if (header < last) return header;
    throw CsvLayout::Error(
        fmt::format("the preamble is longer than {} lines", CsvLayout::longest_preamble),
        rows_[header].index);
  }

  void find_header() {
    const std::size_t header = header_row();
    use_separator_of(header);
    const Row& row = rows_[header];
    labels_.assign(row.cells.begin(), row.cells.end());
    first_ = header + 1;
    if (std::all_of(row.cells.begin(), row.cells.end(), number_in)) {
      first_ = header;
      labels_.assign(labels_.size(), "logic");
      if (!channels_.empty() && labels_.size() == channels_.size() + 1) labels_[0] = "Time";
    } else if (first_ < rows_.size() && is_note_row(rows_[first_])) {
      notes_.assign(rows_[first_].cells.begin(), rows_[first_].cells.end());
      ++first_;
    } else if (is_note_row(row) || is_one_of(row.at(1), {"Value", "Ampl"})) {
      name_channels_from_preamble(header);
    }
    take_rigols_step();
  }

  /// For a header that has only units. Siglent has "Source,CH1" somewhere above "Second,Volt", and
  /// Rigol ",CH1,CH2" just above.
  void name_channels_from_preamble(std::size_t header) {
    notes_ = labels_;
    for (std::size_t n = 0; n < header; ++n) {
      if (rows_[n].at(0) != "Source" || rows_[n].cells.size() != labels_.size()) continue;
      std::copy(rows_[n].cells.begin() + 1, rows_[n].cells.end(), labels_.begin() + 1);
      return;
    }
    if (header == 0 || labels_.size() < 2) return;
    Cells above;
    split_row(rows_[header - 1].line, layout_.separator, above);
    // A tab at the start of a line has been trimmed.
    if (layout_.separator == '\t' && above.size() + 1 == labels_.size())
      above.insert(above.begin(), "");
    if (above.size() != labels_.size()) return;
    // Two cells could also be a setting and its value.
    const bool are_names = above[0].empty() || lower_case(above[1]).starts_with("ch") ||
                           (above.size() > 2 && std::ranges::none_of(above, is_sample));
    for (std::size_t n = 1; are_names && n < labels_.size(); ++n) {
      if (is_unit(labels_[n])) labels_[n] = above[n];
    }
  }

  /// Whether a channel's label gives only its unit, and no name.
  static bool is_unit(std::string_view label) {
    return volts_in(label) || is_one_of(join(words_of(label), ""), {"", "-", "value", "ampl"});
  }

  /// "Start,Increment" with their values in the row of units, or "t0 = 0, tInc = 1e-9".
  void take_rigols_step() {
    const std::size_t count = labels_.size();
    if (count < 3) return;
    const std::vector<std::string> last = split(labels_.back(), "= ");
    const bool in_label = last.size() == 2 && same_name(last[0], "tInc");
    if (!in_label && !(same_name(labels_.back(), "Increment") && notes_.size() == count)) return;
    take_rate(1 / number_in(in_label ? last[1] : notes_.back()).value_or(0));
    labels_.resize(count - 2);
  }

  void choose_clock() {
    for (std::size_t n = 0; n < labels_.size(); ++n) {
      const TimeLabel unit(notes_[n], false);
      const bool has_unit = unit.timing != Timing::rows;
      if (!has_unit && (volts_in(notes_[n]) || !is_clock_column(labels_[n], n, first_))) continue;
      const TimeLabel time = has_unit ? unit : TimeLabel(labels_[n], n == 0);
      clocks_.insert(n);
      const bool counts = time.timing == Timing::numbers;
      if (layout_.timing == Timing::rows || (layout_.timing == Timing::numbers && !counts)) {
        layout_.timing = time.timing;
        layout_.seconds_per_unit = time.seconds;
        layout_.clock_columns = {n};
        const bool is_unknown =
            !has_unit && time.timing == Timing::bare_times && !is_unit(notes_[n]);
        layout_.unknown_time_unit = is_unknown ? notes_[n] : "";
      } else if (!counts && time.seconds == layout_.seconds_per_unit) {
        layout_.clock_columns.push_back(n);
      }
    }
    if (!layout_.rate && layout_.timing <= Timing::numbers) layout_.rate = stated_rate_;
    if (layout_.clock_columns.empty()) return;
    const std::string label = lower_case(labels_[layout_.clock_columns[0]]);
    layout_.scope_separator = label == "sample in buffer"      ? '/'
                              : label.starts_with("time unit") ? '|'
                                                               : 0;
  }

  /// SignalTap gives a group, and then each of its bits.
  bool has_all_bits_of(const std::string& label, const std::set<std::string_view>& all) const {
    const auto range = BitRange::in(label);
    if (!range || range->width() > std::ssize(labels_)) return false;
    for (int n = 0; n < range->width(); ++n) {
      const int index = std::min(range->left, range->right) + n;
      if (!all.contains(fmt::format("{}[{}]", label.substr(0, range->start), index))) return false;
    }
    return true;
  }

  void add_columns() {
    const std::set<std::string_view> all(labels_.begin(), labels_.end());
    const bool has_channels = channels_.size() == labels_.size() - clocks_.size();
    for (std::size_t n = 0; n < labels_.size(); ++n) {
      if (clocks_.contains(n) || has_all_bits_of(labels_[n], all)) continue;
      if (labels_[n].empty() && skips_unlabelled_) continue;
      Column column{n, labels_[n], notes_[n]};
      if (column.label == "logic") {
        const std::size_t number = layout_.columns.size();
        column.label = has_channels ? channels_[number] : fmt::format("D{}", number);
      }
      take_note_from_label(column);
      Cells cells;
      for (std::size_t row = first_; row < rows_.size(); ++row) {
        if (!rows_[row].at(n).empty()) cells.push_back(rows_[row].at(n));
      }
      column.classify(cells);
      if (column.label.empty()) column.label = fmt::format("column{}", n + 1);
      layout_.columns.push_back(std::move(column));
    }
  }

  /// "Channel 1 (V)", "C1 in V", "Data[Hex]". In "CH1_mV", the unit stays a part of the name.
  static void take_note_from_label(Column& column) {
    if (const auto all = words_of(column.label); all.size() > 1 && all.back() == "mv")
      column.note = all.back();
    const std::size_t in = column.label.rfind(" in ");
    const std::size_t start = in != std::string::npos ? in : column.label.find_last_of("[(");
    if (start == 0 || start == std::string::npos) return;
    const std::vector<std::string> words = words_of(std::string_view(column.label).substr(start));
    if (words.empty() ||
        !(volts_in(words.back()) || is_one_of(words.back(), {"hex", "bin", "dec"})))
      return;
    column.note = words.back();
    column.label = trim(std::string_view(column.label).substr(0, start));
  }

  CsvLayout& layout_;
  std::vector<Row> rows_;
  std::size_t end_of_lines_ = 0;
  std::size_t first_ = 0;  // The first of `rows_` that is a sample.
  std::vector<std::string> channels_;
  std::vector<std::string> labels_;
  std::vector<std::string> notes_;
  std::set<std::size_t> clocks_;
  std::optional<double> stated_rate_;
  bool skips_unlabelled_ = false;
};

}  // namespace

CsvLayout::CsvLayout(const std::vector<std::string_view>& lines) {
  Surveyor(lines, *this).survey();
}

}  // namespace camsim::wave
