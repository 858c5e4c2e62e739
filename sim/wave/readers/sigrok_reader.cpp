#include "sim/wave/readers/sigrok_reader.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

/// The entry NAME, or else NAME-1, NAME-2 and so on.
ZipChunks chunks_named(const ZipArchive& archive, const std::string& name) {
  const std::vector<std::string> parts = archive.numbered(name + "-", 1);
  return {archive, archive.has(name) || parts.empty() ? std::vector{name} : parts};
}

ZipArchive::Keys keys_of_device(const ZipArchive& archive) {
  auto sections = archive.settings_in("metadata");
  std::erase_if(sections, [](const auto& section) { return !section.first.starts_with("device"); });
  if (sections.size() > 1) fail("it holds more than one device");
  return sections.empty() ? ZipArchive::Keys() : sections.begin()->second;
}

class SigrokReader : public Reader {
 public:
  SigrokReader(const Path& path, ZipArchive archive, const ReadOptions& options)
      : Reader(path), archive_(std::move(archive)), threshold_(options.threshold) {
    ZipArchive::Keys keys = keys_of_device(archive_);
    count_in_samples(stated_rate_in(keys["samplerate"]), options);

    for (const char* kind : {"probe", "analog"}) {
      if (keys.contains(fmt::format("{}{}", kind, most_channels + 1)))
        fail("it has more than {} channels", most_channels);
    }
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
    levels_.assign(wire_count(), Level::unknown);
  }

  bool read(std::vector<Change>& changes) override {
    const std::size_t count = std::min<std::uint64_t>(
        samples_ - done_, std::max<std::size_t>(4096, (1 << 17) / (wire_count() + unit_size_)));
    std::string_view logic;
    within(path().string(), [&] {
      end_ = time_of_sample(done_ + count);
      if (logic_) logic = logic_->read(count * unit_size_);
      for (Analogue& channel : analogue_)
        channel.at_hand = channel.data.read(count * sizeof(float));
    });
    const double rate = sample_rate().value_or(1);
    for (std::size_t n = 0; n < count; n = analogue_.empty() ? next_change(logic, n) : n + 1) {
      const Time at = from_seconds(static_cast<double>(done_ + n) / rate);
      const char* const unit = logic.data() + n * unit_size_;
      for (const auto& [bit, wire] : bits_)
        set(at, wire, (unit[bit / 8] >> bit % 8 & 1) != 0, changes);
      for (const Analogue& channel : analogue_) {
        float volts = 0;
        std::memcpy(&volts, &channel.at_hand[n * sizeof volts], sizeof volts);
        const auto was_high =
            done_ + n > 0 ? std::optional(levels_[channel.wire] == Level::high) : std::nullopt;
        set(at, channel.wire, threshold_->is_high(volts, was_high), changes);
      }
    }
    done_ += count;
    return count > 0;
  }

  void read_only(std::span<const int> wires) override {
    std::erase_if(bits_,
                  [&](const auto& bit) { return std::ranges::count(wires, bit.second) == 0; });
    if (unit_size_ == 0 || sizeof wanted_bits_ % unit_size_ != 0) return;
    std::array<unsigned char, sizeof wanted_bits_> bytes{};
    for (const auto& [bit, wire] : bits_) {
      for (std::size_t n = bit / 8; n < bytes.size(); n += unit_size_) bytes[n] |= 1U << bit % 8;
    }
    wanted_bits_ = std::bit_cast<std::uint64_t>(bytes);
  }

  double progress() const override {
    return static_cast<double>(done_) / static_cast<double>(samples_);
  }

 private:
  struct Analogue {
    ZipChunks data;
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

  void add_logic(int bit, const std::string& name, ZipArchive::Keys& keys) {
    if (!logic_) {
      unit_size_ = within("unitsize", [&] { return parse_integer(keys["unitsize"], 1, 128); });
      logic_ = chunks_named(archive_, keys["capturefile"]);
      logic_->unpack_whole_entries();
    }
    if (bit / 8 >= static_cast<int>(unit_size_)) return omit(name, "a channel without samples");
    bits_.emplace_back(bit, add_channel(name, logic_->size(), unit_size_));
  }

  void add_analogue(int number, const std::string& name) {
    has_analogue_ = true;
    if (!threshold_) return omit(name, "an analogue channel, which needs --threshold");
    ZipChunks data = chunks_named(archive_, fmt::format("analog-1-{}", number));
    const int wire = add_channel(name, data.size(), sizeof(float));
    analogue_.push_back({std::move(data), wire});
  }

  /// The first sample after `sample` that may differ from it, or the number of samples.
  std::size_t next_change(std::string_view logic, std::size_t sample) const {
    const auto word_at = [&](std::size_t at) {
      std::uint64_t word = 0;
      std::memcpy(&word, &logic[at], sizeof word);
      return word;
    };
    std::size_t at = (sample + 1) * unit_size_;
    std::size_t equal_words = 0;
    for (; at + sizeof wanted_bits_ <= logic.size(); at += sizeof wanted_bits_) {
      const std::uint64_t changed = (word_at(at) ^ word_at(at - unit_size_)) & wanted_bits_;
      if (changed == 0) {
        // The C library compares long runs much faster.
        constexpr std::size_t stride = 128;
        if (++equal_words % 32 != 0) continue;
        while (at + stride + sizeof wanted_bits_ <= logic.size() &&
               std::memcmp(&logic[at], &logic[at - unit_size_], stride + sizeof wanted_bits_) ==
                   0) {
          at += stride;
        }
        continue;
      }
      const bool is_little = std::endian::native == std::endian::little;
      at += (is_little ? std::countr_zero(changed) : std::countl_zero(changed)) / 8;
      break;
    }
    return unit_size_ == 1 ? at : at / unit_size_;
  }

  void set(Time at, int wire, bool high, std::vector<Change>& changes) {
    const Level level = high ? Level::high : Level::low;
    if (std::exchange(levels_[wire], level) != level) changes.push_back({at, wire, level});
  }

  ZipArchive archive_;
  std::optional<Threshold> threshold_;
  std::optional<ZipChunks> logic_;
  std::size_t unit_size_ = 0;
  std::vector<std::pair<int, int>> bits_;   // Each with its wire.
  std::uint64_t wanted_bits_ = UINT64_MAX;  // Of any eight bytes that start with a sample.
  std::vector<Analogue> analogue_;
  std::vector<Level> levels_;
  std::uint64_t samples_ = 0;
  std::uint64_t done_ = 0;
};

}  // namespace

std::unique_ptr<Reader> open_sigrok(const Path& path, ZipArchive archive,
                                    const ReadOptions& options) {
  return std::make_unique<SigrokReader>(path, std::move(archive), options);
}

}  // namespace camsim::wave
