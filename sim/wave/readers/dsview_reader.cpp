#include "sim/wave/readers/dsview_reader.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

class DsviewReader : public Reader {
 public:
  DsviewReader(const Path& path, ZipArchive archive, const ReadOptions& options)
      : Reader(path), archive_(std::move(archive)) {
    ZipArchive::Keys keys = archive_.settings_in("header")["header"];
    const auto number = [&](const std::string& key) {
      return within(key, [&] { return parse_integer(keys[key], 0, Tick{1} << 48); });
    };

    // Some versions number the names without the gaps that disabled channels leave in the entries.
    std::vector<std::string> names;
    std::vector<std::vector<std::string>> blocks;
    for (int n = 0; n < most_channels; ++n) {
      if (const auto name = keys.find(fmt::format("probe{}", n)); name != keys.end())
        names.push_back(name->second.empty() ? std::to_string(n) : name->second);
      if (auto entries = archive_.numbered(fmt::format("L-{}/", n), 0); !entries.empty())
        blocks.push_back(std::move(entries));
    }
    if (blocks.empty()) {
      fail(
          "of DSView's sessions, camsim reads only logic captures in the format's versions 2 and "
          "3; open this one in DSView, and choose File > Export... and CSV");
    }
    if (std::ssize(blocks) != number("total probes") || names.size() != blocks.size())
      fail("the archive is damaged: it does not hold the channels that its header lists");
    for (std::size_t n = 0; n < names.size(); ++n) {
      channels_.push_back({ZipChunks(archive_, blocks[n])});
      if (std::ssize(blocks[n]) != number("total blocks") ||
          channels_[n].bits.size() != channels_[0].bits.size())
        fail("the samples of {} are truncated, or not as many as the others", quote(names[n]));
      declare("", names[n], 1, allocate_wires(1));
    }
    // A session that was saved between cursors still states the length of the whole capture.
    samples_ = std::min<std::uint64_t>(number("total samples"), 8 * channels_[0].bits.size());
    if (samples_ == 0) fail("the file has no samples");
    count_in_samples(stated_rate_in(keys["samplerate"]), options);
  }

  bool read(std::vector<Change>& changes) override {
    const std::size_t count = std::min<std::uint64_t>(samples_ - done_, 4096);
    const std::ptrdiff_t start = std::ssize(changes);
    within(path().string(), [&] {
      end_ = time_of_sample(done_ + count);
      for (int wire = 0; wire < wire_count(); ++wire) read_channel(wire, count, changes);
    });
    std::ranges::stable_sort(changes.begin() + start, changes.end(), {}, &Change::at);
    done_ += count;
    return count > 0;
  }

  double progress() const override {
    return static_cast<double>(done_) / static_cast<double>(samples_);
  }

 private:
  struct Channel {
    ZipChunks bits;  ///< Eight samples a byte, with the first in the lowest bit.
    Level level = Level::unknown;
  };

  void read_channel(int wire, std::size_t count, std::vector<Change>& changes) {
    Channel& channel = channels_[wire];
    const std::string_view bytes = channel.bits.read((count + 7) / 8);
    for (std::size_t n = 0; n < count; ++n) {
      const auto byte = static_cast<unsigned char>(bytes[n / 8]);
      const Level level = (byte >> n % 8 & 1) != 0 ? Level::high : Level::low;
      if (level != channel.level) changes.push_back({time_of_sample(done_ + n), wire, level});
      channel.level = level;
      if (byte == 0 || byte == 0xFF) n += 7;
    }
  }

  ZipArchive archive_;
  std::vector<Channel> channels_;  // One for each wire.
  std::uint64_t samples_ = 0;
  std::uint64_t done_ = 0;
};

}  // namespace

std::unique_ptr<Reader> open_dsview(const Path& path, ZipArchive archive,
                                    const ReadOptions& options) {
  return std::make_unique<DsviewReader>(path, std::move(archive), options);
}

}  // namespace camsim::wave
