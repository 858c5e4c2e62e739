// The ways in which sigrok-cli, PulseView and DSView write their decoders' annotations.
#include <algorithm>
#include <cmath>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/traffic/captures/logs/annotations.hpp"
#include "sim/traffic/captures/logs/export_table.hpp"
#include "sim/traffic/captures/logs/formats.hpp"

namespace camsim::traffic {
namespace {

/// "12-34 uart-1: 4A" from sigrok-cli, and "12-34 UART: RX: 4A" from PulseView.
struct AnnotationLine {
  std::optional<std::uint64_t> first, last;
  std::string_view decoder, row, text;

  static std::optional<AnnotationLine> in(std::string_view line) {
    AnnotationLine parts;
    const std::string_view range = line.substr(0, line.find(' '));
    if (const std::size_t dash = range.find('-');
        dash != range.npos && range.size() < line.size()) {
      parts.first = digits_in(range.substr(0, dash));
      parts.last = digits_in(range.substr(dash + 1));
      if (parts.first && !parts.last) return std::nullopt;
      if (parts.first) line.remove_prefix(range.size() + 1);
    }
    const auto take_name = [&] {
      const std::size_t colon =
          line.ends_with(':') ? std::min(line.find(": "), line.size() - 1) : line.find(": ");
      if (colon == line.npos) return std::string_view();
      const std::string_view name = line.substr(0, colon);
      line.remove_prefix(std::min(colon + 2, line.size()));
      return name;
    };
    parts.decoder = take_name();
    const std::size_t dash = parts.decoder.rfind('-');
    const bool is_instance = dash != line.npos && digits_in(parts.decoder.substr(dash + 1)) &&
                             parts.decoder.find(' ') == line.npos;
    const bool has_class = line.starts_with("rx-") || line.starts_with("tx-") ||
                           line.starts_with("mosi-") || line.starts_with("miso-");
    if (!is_instance || has_class) parts.row = take_name();
    if (parts.decoder.empty() || (!is_instance && (!parts.first || parts.row.empty())))
      return std::nullopt;
    if (line.size() > 2 && line.starts_with('"') && line.ends_with('"'))
      line = line.substr(1, line.find('"', 2) - 1);
    parts.text = line;
    return parts;
  }
};

class SigrokReaderBase : public LogReader {
 public:
  void finish() override { annotations_.finish(); }

 protected:
  explicit SigrokReaderBase(Transcript& transcript) : out_(transcript), annotations_(transcript) {}

  /// Without a rate, the samples only give the order.
  Time time_of_sample(std::uint64_t number) {
    const std::optional<double>& given = out_.context.options.request.reading.rate;
    const std::optional<double> rate = given ? given : out_.survey.sample_rate;
    if (!rate) {
      out_.note("the export counts samples, and has no times unless --rate gives their rate");
      return time_in_log(static_cast<double>(number) * 1e-9);
    }
    out_.timing = Capture::Timing::wires;
    annotations_.sample = time_in_log(1 / *rate);
    out_.resolution = std::max(2 * annotations_.sample, Time(1));
    return time_in_log(static_cast<double>(number) / *rate);
  }

  Transcript& out_;
  Annotations annotations_;
};

class SigrokLines : public SigrokReaderBase {
 public:
  explicit SigrokLines(Transcript& transcript) : SigrokReaderBase(transcript) {}

  void read(std::string_view line) override {
    const std::optional<AnnotationLine> parts = AnnotationLine::in(line);
    if (!parts) return out_.pass_over("lines that are no annotations, and were passed over");
    if (!counts_samples_) counts_samples_ = parts->first.has_value();
    if (counts_samples_ != parts->first.has_value()) fail("only some lines have sample numbers");
    annotations_.is_in_file_order = !parts->first;
    const Time at = parts->first ? time_of_sample(*parts->first) : Time(out_.line);
    const Time end = parts->first ? time_of_sample(parts->last.value_or(0)) : at;
    annotations_.take({at, std::max(at, end), parts->decoder, parts->row, parts->text});
  }

 private:
  std::optional<bool> counts_samples_;
};

/// The table of PulseView's decoders. Its times have few digits, so they only give the rate.
class PulseViewTable : public SigrokReaderBase {
 public:
  explicit PulseViewTable(Transcript& transcript) : SigrokReaderBase(transcript) {}

  void read(std::string_view line) override {
    if (!table_.read(line)) return;
    const std::optional<std::uint64_t> sample = digits_in(table_["sample"]);
    if (!sample) fail("{} is not the number of a sample", quote(table_["sample"]));
    if (out_.is_rehearsal) learn_rate(static_cast<double>(*sample), table_["time"]);
    const Time at = time_of_sample(*sample);
    const Time end = time_of_sample(std::max(digits_in(table_["endsample"]).value_or(0), *sample));
    annotations_.take({at, end, table_["decoder"], table_["annrow"], table_["value"]});
  }

 private:
  void learn_rate(double sample, std::string_view time) {
    const auto [digits, unit] = wave::number_and_unit(time);
    const std::optional<double> number = wave::number_in(digits);
    const double scale = unit == "s"                          ? 1
                         : unit == "ms"                       ? 1e-3
                         : unit == "ns"                       ? 1e-9
                         : has_name({"us", "µs", "μs"}, unit) ? 1e-6
                                                              : 0;
    if (!number || *number <= largest_number_ || scale == 0 || sample == 0) return;
    largest_number_ = *number;
    // No more digits are kept than the time has.
    const double rate = sample / (*number * scale);
    const double last_digit = std::pow(10, std::ceil(std::log10(rate * 0.002 / *number)));
    if (const double rounded = std::round(rate / last_digit) * last_digit; rounded >= 1)
      out_.survey.sample_rate = rounded;
  }

  ExportTable table_{"annrow"};
  double largest_number_ = 0;
};

/// DSView's list of one row of one decoder, whose title is "0:UART: RX/TX".
class DsviewTable : public SigrokReaderBase {
 public:
  explicit DsviewTable(Transcript& transcript) : SigrokReaderBase(transcript) {
    out_.timing = Capture::Timing::wires;
  }

  void read(std::string_view line) override {
    if (!table_.read(line)) return;
    const std::string_view title = table_.titles().back();
    const std::size_t colon = title.rfind(": ");
    if (table_.titles().size() != 3 || colon == title.npos)
      fail("export one row of one decoder, under a title such as '0:UART: RX/TX'");
    const std::optional<double> nanoseconds = wave::number_in(table_["time[ns]"]);
    if (!nanoseconds) fail("{} is not a time", quote(table_["time[ns]"]));
    const Time at = time_in_log(*nanoseconds * 1e-9);
    annotations_.take(
        {at, at, title.substr(0, colon), title.substr(colon + 2), table_.rest_from(2)});
  }

 private:
  ExportTable table_{"time[ns]"};
};

}  // namespace

LogMaker sigrok_maker(std::string_view line) {
  if (ExportTable::has_columns(line, {"annrow", "sample", "value"}))
    return make_log_reader<PulseViewTable>;
  if (line.find(": ") != line.npos && ExportTable::has_columns(line, {"time[ns]", "id"})) {
    return make_log_reader<DsviewTable>;
  }
  const std::optional<AnnotationLine> parts = AnnotationLine::in(line);
  if (!parts) return nullptr;
  const std::string_view kind = parts->decoder.substr(0, parts->decoder.rfind('-'));
  const bool is_ours = parts->first || kind == "uart" || kind == "i2c" || kind == "spi";
  return is_ours ? make_log_reader<SigrokLines> : nullptr;
}

}  // namespace camsim::traffic
