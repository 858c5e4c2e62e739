#include "sim/wave/readers/reader.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/readers/spelling.hpp"
#include "sim/wave/readers/tick_scale.hpp"

namespace camsim::wave {

std::string_view name_of(Level level) {
  constexpr std::string_view names[] = {"low", "high", "x", "z"};
  return names[static_cast<int>(level)];
}

std::optional<Level> level_of(char digit) {
  switch (digit) {
    // clang-format off
    case '0': case 'l': case 'L': return Level::low;
    case '1': case 'h': case 'H': return Level::high;
    case 'z': case 'Z': return Level::released;
    case 'x': case 'X': case 'u': case 'U': case 'w': case 'W': case '-': return Level::unknown;
    // clang-format on
    default:
      return std::nullopt;
  }
}

std::string Value::of_real(double real) {
  return std::isnan(real) ? "" : fmt::format("r{}", real + 0.0);
}

std::string Value::of_string(std::string_view letters) {
  return letters.empty() ? "" : fmt::format("s{}", letters);
}

std::string Value::of_digits(char mark, std::string_view digits) {
  if (digits.find_first_not_of("xX") == std::string_view::npos) return "";
  if (mark != 'b') return mark + std::string(digits);
  return mark +
         lower_case(digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1)));
}

void Scopes::enter(std::string_view name) {
  constexpr std::size_t longest = 1 << 14;
  starts_.push_back(path_.size());
  if (!name.empty()) path_.append(name).push_back('.');
  if (std::max(path_.size(), starts_.size()) > longest)
    fail("a scope's path is longer than the limit of {} bytes", longest);
}

void Scopes::leave() {
  if (starts_.empty()) return;
  path_.resize(starts_.back());
  starts_.pop_back();
}

std::optional<BitRange> BitRange::in(std::string_view reference) {
  const std::size_t start = reference.rfind('[');
  if (start == std::string_view::npos || !reference.ends_with(']')) return std::nullopt;
  const std::vector<std::string> ends = split(reference.substr(start), "[]:. ");
  const auto index = [&](std::size_t n, int& value) {
    const char* const last = ends[n].data() + ends[n].size();
    const auto [end, error] = std::from_chars(ends[n].data(), last, value);
    return error == std::errc() && end == last && value > -(1 << 29) && value < 1 << 29;
  };
  BitRange range{0, 0, start};
  if (ends.size() != 2 || !index(0, range.left) || !index(1, range.right)) return std::nullopt;
  return range;
}

int Reader::allocate_wires(int width) {
  if (width < 1 || width > widest_vector) fail("a signal has 1 to {} bits", widest_vector);
  return std::exchange(wire_count_, wire_count_ + width);
}

void Reader::declare(const std::string& scope, std::string_view reference, int width,
                     int first_wire, Signal::Kind kind) {
  if (signals_.size() + width > most_signals) fail("more than {} signals", most_signals);
  bytes_of_names_ += (scope.size() + 2 * reference.size()) * width;
  if (bytes_of_names_ > most_bytes_of_names)
    fail("the signals' names take more than {} bytes", most_bytes_of_names);

  BitRange range{width - 1, 0, reference.size()};
  if (const auto stated = BitRange::in(reference); stated && stated->width() == width) {
    range = *stated;
  } else if (stated && (width > 1 || kind != Signal::Kind::logic)) {
    range.start = stated->start;  // It counts an array's words, or a string's letters.
  }
  std::string stem(reference.substr(0, range.start));
  std::erase(stem, ' ');
  for (int n = 0; n < width; ++n) {
    const int index = range.left >= range.right ? range.left - n : range.left + n;
    const bool is_alone = width == 1 && (index == 0 || kind != Signal::Kind::logic);
    const std::string name = is_alone ? stem : fmt::format("{}[{}]", stem, index);
    signals_.push_back({scope + name, name, first_wire + n, kind});
  }
}

void Reader::count_in_samples(std::optional<double> stated, const ReadOptions& options) {
  if (!stated && !options.rate) fail("it states no sample rate; give one, as in --rate 100MHz");
  if (!stated) *options.rate_is_needed = true;
  stated_rate_ = stated;
  sampling_ = options;
}

std::optional<double> Reader::sample_rate() const {
  if (!sampling_) return std::nullopt;
  const bool keeps_its_own = stated_rate_ && (!sampling_->rate || *sampling_->rate_is_needed);
  return keeps_its_own ? stated_rate_ : sampling_->rate;
}

Time Reader::resolution() const {
  const std::optional<double> rate = sample_rate();
  return rate ? std::max(resolution_, from_seconds(1 / *rate)) : resolution_;
}

Time Reader::time_of_sample(std::uint64_t number) const {
  return time_in_file(static_cast<double>(number) / sample_rate().value());
}

void Reader::omit(std::string path, std::string what) {
  omissions_.push_back({std::move(path), std::move(what)});
}

void Reader::keep_values(int wire) {
  kept_.resize(wire_count_);
  kept_[wire] = true;
}

void Reader::give_value(int wire, std::string text, std::vector<Change>& changes) {
  if (keeps_values(wire)) {
    // Only a moment's last value counts, so a storm of them takes no room.
    if (!values_.empty() && values_.back().wire == wire && values_.back().at == end_)
      values_.pop_back();
    if (values_.size() > 4 * std::size_t{most_signals}) fail("too many values at one time");
    values_.push_back({end_, wire, std::move(text)});
  }
  toggles_.resize(wire_count_);
  Toggle& toggle = toggles_[wire];
  if (std::exchange(toggle.given, end_) == end_) return;
  toggle.high = !toggle.high;
  changes.push_back({end_, wire, toggle.high ? Level::high : Level::low});
}

std::vector<const Signal*> Reader::all() const {
  std::vector<const Signal*> every;
  every.reserve(signals_.size());
  for (const Signal& signal : signals_) every.push_back(&signal);
  return every;
}

const Signal* Reader::find(std::string_view name, std::span<const Signal* const> among) const {
  std::vector<std::string_view> paths;
  paths.reserve(among.size());
  for (const Signal* signal : among) paths.emplace_back(signal->path);
  const std::vector<std::size_t> fits = best_fits(paths, name);
  if (fits.empty()) return nullptr;
  const Signal* best = among[fits.front()];
  for (const std::size_t n : fits) {
    if (among[n]->wire == best->wire || among[n]->path == best->path) continue;
    fail("{}: {} could be {} or {}; choose one with --map", path_.string(), quote(name),
         quote(best->path), quote(among[n]->path));
  }
  return best;
}

const Signal& Reader::at(std::string_view name) const {
  const Signal* signal = find(name);
  if (signal == nullptr) fail_to_find(name);
  return *signal;
}

void Reader::fail_to_find(std::string_view name) const {
  for (const Omission& omission : omissions_) {
    const std::string_view path = omission.path;
    if (!best_fits({&path, 1}, name).empty())
      fail("{}: {} is {}", path_.string(), quote(name), omission.what);
  }
  const bool is_path = name.find('.') != std::string_view::npos;
  std::vector<std::string> names;
  names.reserve(signals_.size());
  for (const Signal& signal : signals_) names.push_back(is_path ? signal.path : signal.name);
  fail("{}: {}", path_.string(), unknown_name("pin", name, names));
}

void report_use_of(const ReadOptions& options, std::initializer_list<const Reader*> files) {
  std::vector<std::string> names;
  for (const Reader* file : files) {
    const std::string& name = names.emplace_back(file->path().string());
    const std::optional<double> stated = file->stated_rate();
    if (!options.rate || !stated || format_rate(*stated) == format_rate(*options.rate)) continue;
    log_info(file->sample_rate() == stated
                 ? fmt::format("{} keeps its own {}; --rate is for the file that states no rate",
                               name, format_rate(*stated))
                 : fmt::format("{} states {}, but is read at the {} of --rate", name,
                               format_rate(*stated), format_rate(*options.rate)));
  }
  const std::string all = join(names, " and ");
  const bool several = files.size() > 1;
  const auto counts_samples = [](const Reader* file) { return file->sample_rate().has_value(); };
  if (options.rate && std::ranges::none_of(files, counts_samples)) {
    log_warning(fmt::format("--rate is for captures that count their samples, but {} {} own times",
                            all, several ? "have their" : "has its"));
  }
  if (options.threshold && std::ranges::none_of(files, &Reader::has_analogue)) {
    log_warning(fmt::format("--threshold is for analogue channels, but {} {} to have none", all,
                            several ? "seem" : "seems"));
  }
}

}  // namespace camsim::wave
