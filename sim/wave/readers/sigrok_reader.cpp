#include "sim/wave/readers/sigrok_reader.hpp"

#include <zip.h>

#include <cstring>
#include <map>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

using Archive = std::unique_ptr<zip_t, void (*)(zip_t*)>;

/// The entry NAME, or else NAME-1, NAME-2 and so on, as one run of bytes.
class Chunks {
 public:
  /// An idle capture packs a thousandfold, so no ratio can tell it from a bomb.
  static constexpr std::uint64_t most_bytes = 32ULL << 30;

  Chunks(zip_t* archive, const std::string& name) : archive_(archive) {
    if (add(name)) return;
    for (int n = 1; add(fmt::format("{}-{}", name, n));) ++n;
    if (entries_.empty()) fail("the archive has no entry {}", quote(name));
  }

  std::uint64_t size() const { return size_; }

  /// The next `count` bytes, which `size` must have promised.
  std::string_view read(std::size_t count) {
    buffer_.resize(count);
    for (std::size_t filled = 0; filled < count;) {
      if (left_in_entry_ == 0) open_next();
      const zip_int64_t got = zip_fread(file_.get(), &buffer_[filled],
                                        std::min<std::uint64_t>(count - filled, left_in_entry_));
      if (got <= 0) fail_damaged();
      filled += got;
      left_in_entry_ -= got;
      // Only a read past the end has the checksum tested.
      if (char more = 0; left_in_entry_ == 0 && zip_fread(file_.get(), &more, 1) != 0)
        fail_damaged();
    }
    return buffer_;
  }

 private:
  [[noreturn]] static void fail_damaged() { fail("the archive is damaged"); }

  bool add(const std::string& name) {
    zip_stat_t entry;
    if (zip_stat(archive_, name.c_str(), 0, &entry) != 0) return false;
    if (entry.size > most_bytes - size_)
      fail("the file unpacks to more than the limit of {} bytes", most_bytes);
    size_ += entry.size;
    entries_.emplace_back(entry.index, entry.size);
    return true;
  }

  void open_next() {
    while (left_in_entry_ == 0) left_in_entry_ = entries_.at(next_++).second;
    file_.reset(zip_fopen_index(archive_, entries_[next_ - 1].first, 0));
    if (!file_) fail_damaged();
  }

  zip_t* archive_;
  std::vector<std::pair<zip_uint64_t, std::uint64_t>> entries_;
  std::size_t next_ = 0;
  std::uint64_t size_ = 0;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_{nullptr, zip_fclose};
  std::uint64_t left_in_entry_ = 0;
  std::string buffer_;
};

/// The keys of the first device in `metadata`, which is an INI file.
std::map<std::string, std::string> read_metadata(zip_t* archive) {
  constexpr std::size_t longest = 1 << 20;
  if (zip_name_locate(archive, "metadata", 0) < 0)
    fail("this zip archive is not a sigrok session: it has no 'metadata'");
  Chunks entry(archive, "metadata");
  if (entry.size() > longest) fail("its 'metadata' is longer than {} bytes", longest);
  std::map<std::string, std::string> keys;
  int devices = 0;
  for (const std::string_view line : split(entry.read(entry.size()), "\r\n")) {
    if (line.starts_with("[device") && ++devices > 1) fail("it holds more than one device");
    const std::size_t equals = line.find('=');
    if (devices == 1 && equals != std::string_view::npos)
      keys[std::string(trim(line.substr(0, equals)))] = trim(line.substr(equals + 1));
  }
  return keys;
}

class SigrokReader : public Reader {
 public:
  SigrokReader(const Path& path, Archive archive, const ReadOptions& options)
      : Reader(path), archive_(std::move(archive)), threshold_(options.threshold) {
    constexpr int most_channels = 1024;
    std::map<std::string, std::string> keys = read_metadata(archive_.get());
    const bool has_rate = keys["samplerate"].find_first_of("123456789") != std::string::npos;
    if (!has_rate && !options.rate) fail("it states no sample rate; give one, as in --rate 100MHz");
    rate_ = has_rate ? parse_rate(keys["samplerate"]) : *options.rate;
    resolution_ = from_seconds(1 / rate_);

    for (int n = 1; n <= most_channels; ++n) {
      if (const auto name = keys.find(fmt::format("probe{}", n)); name != keys.end())
        add_logic(n - 1, name->second, keys);
      if (const auto name = keys.find(fmt::format("analog{}", n)); name != keys.end())
        add_analogue(n, name->second);
    }
    if (signals().empty() && !omissions().empty())
      fail(
          "its channels are analogue; give the level between low and high, as in --threshold 1.5V");
    if (signals().empty() || samples_ == 0) fail("the file has no samples");
    if (static_cast<double>(samples_) / rate_ > 4e6) fail("it lasts more than 46 days");
    levels_.assign(wire_count(), Level::unknown);
  }

  bool read(std::vector<Change>& changes) override {
    const std::size_t count = std::min<std::uint64_t>(samples_ - done_, 4096);
    std::string_view logic;
    within(path().string(), [&] {
      if (logic_) logic = logic_->read(count * unit_size_);
      for (Analogue& channel : analogue_)
        channel.at_hand = channel.data.read(count * sizeof(float));
    });
    for (std::size_t n = 0; n < count; ++n, ++done_) {
      const char* const unit = logic.data() + n * unit_size_;
      if (n == 0 || !std::equal(unit - unit_size_, unit, unit)) {
        for (const auto& [bit, wire] : bits_)
          set(wire, (unit[bit / 8] >> bit % 8 & 1) != 0, changes);
      }
      for (const Analogue& channel : analogue_) {
        float volts = 0;
        std::memcpy(&volts, &channel.at_hand[n * sizeof volts], sizeof volts);
        const auto was_high =
            done_ > 0 ? std::optional(levels_[channel.wire] == Level::high) : std::nullopt;
        set(channel.wire, threshold_->is_high(volts, was_high), changes);
      }
    }
    end_ = time_of_sample();
    return count > 0;
  }

  double progress() const override {
    return static_cast<double>(done_) / static_cast<double>(samples_);
  }

 private:
  struct Analogue {
    Chunks data;
    int wire;
    std::string_view at_hand = {};
  };

  int add_channel(const std::string& name, std::uint64_t bytes, std::size_t sample_size) {
    if (bytes % sample_size != 0 || (wire_count() > 0 && bytes / sample_size != samples_))
      fail("the samples of {} are truncated, or not as many as the others", quote(name));
    samples_ = bytes / sample_size;
    const int wire = allocate_wires(1);
    declare("", name, 1, wire);
    return wire;
  }

  void add_logic(int bit, const std::string& name, std::map<std::string, std::string>& keys) {
    if (!logic_) {
      unit_size_ = within("unitsize", [&] { return parse_integer(keys["unitsize"], 1, 128); });
      logic_.emplace(archive_.get(), keys["capturefile"]);
    }
    if (bit / 8 >= static_cast<int>(unit_size_)) return omit(name, "a channel without samples");
    bits_.emplace_back(bit, add_channel(name, logic_->size(), unit_size_));
  }

  void add_analogue(int number, const std::string& name) {
    if (!threshold_) return omit(name, "an analogue channel, which needs --threshold");
    Chunks data(archive_.get(), fmt::format("analog-1-{}", number));
    const int wire = add_channel(name, data.size(), sizeof(float));
    analogue_.push_back({std::move(data), wire});
  }

  Time time_of_sample() const { return from_seconds(static_cast<double>(done_) / rate_); }

  void set(int wire, bool high, std::vector<Change>& changes) {
    const Level level = high ? Level::high : Level::low;
    if (std::exchange(levels_[wire], level) != level)
      changes.push_back({time_of_sample(), wire, level});
  }

  Archive archive_;
  std::optional<Threshold> threshold_;
  double rate_ = 0;
  std::optional<Chunks> logic_;
  std::size_t unit_size_ = 0;
  std::vector<std::pair<int, int>> bits_;  // Each with its wire.
  std::vector<Analogue> analogue_;
  std::vector<Level> levels_;
  std::uint64_t samples_ = 0;
  std::uint64_t done_ = 0;
};

}  // namespace

std::unique_ptr<Reader> open_sigrok(const Path& path, const ReadOptions& options) {
  const InputFile readable(path, InputFile::Content::binary);
  return within(path.string(), [&] {
    Archive archive(zip_open(path.c_str(), ZIP_RDONLY, nullptr), zip_discard);
    if (!archive) fail("the sigrok session is truncated or damaged, or is a pipe");
    return std::make_unique<SigrokReader>(path, std::move(archive), options);
  });
}

}  // namespace camsim::wave
