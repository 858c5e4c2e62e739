// The plain log, and the text that --log writes of a serial board.
#include <algorithm>
#include <array>
#include <set>
#include <span>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/traffic/captures/logs/formats.hpp"
#include "sim/traffic/captures/plain_log.hpp"
#include "sim/traffic/captures/serial_format.hpp"

namespace camsim::traffic {
namespace {

using PlainWords = std::span<const std::string>;

/// Arrows need no blanks around them, and commas may part the bytes.
std::vector<std::string> plain_words(std::string_view line) {
  std::string spaced;
  bool is_past_time = false;
  for (const char c : line.substr(0, line.find('#'))) {
    is_past_time = is_past_time || c == '<' || c == '>';
    if (c == '<' || c == '>') {
      spaced.append({' ', c, ' '});
    } else {
      spaced += c == ',' && is_past_time ? ' ' : c;
    }
  }
  return split(spaced, " \t");
}

bool is_arrow(std::string_view word) { return word == ">" || word == "<"; }

bool is_time_word(std::string_view word) {
  return word.find_first_of("0123456789") < 2 && word.find_first_of("@=") == std::string_view::npos;
}

/// In the text of --log, two blanks follow the time, and two more come before what is not bytes.
std::string_view without_remarks(std::string_view line) {
  const std::size_t point = line.find_first_not_of("0123456789");
  if (point == 0 || point == std::string_view::npos || line[point] != '.' ||
      line.find_first_not_of("0123456789", point + 1) != point + 7 ||
      line.substr(point + 7, 2) != "  ") {
    return line;
  }
  const std::string_view rest = line.substr(point + 9);
  if (rest.starts_with("! ") || (rest.starts_with(' ') && !is_arrow(trim(rest).substr(0, 1))))
    return {};
  if (!is_arrow(rest.substr(0, 1))) return line;
  const std::size_t remark = rest.find("  ");
  if (remark == std::string_view::npos ||
      rest.find_first_not_of("0123456789ABCDEFabcdef<> ", remark) == std::string_view::npos) {
    return line;
  }
  return line.substr(0, point + 9 + remark);
}

class PlainReader : public LogReader {
 public:
  explicit PlainReader(Transcript& transcript) : out_(transcript) {}

  void read(std::string_view line) override {
    const std::string_view kept = without_remarks(line);
    const std::vector<std::string> all = plain_words(kept);
    PlainWords words = all;
    if (words.empty()) return;
    if (same_name(words[0], "wires")) return read_resolution(words.subspan(1));
    if (same_name(words[0], "baud")) return read_baud(words.subspan(1));
    end_ = at_ = std::max(at_, next_free_);
    if (is_time_word(words[0]) && words.size() > 1 && !is_time_word(words[1])) {
      read_times(words[0]);
      words = words.subspan(1);
    }
    const std::string& first = words[0];
    if (is_arrow(first)) {
      read_serial(words);
    } else if (first.starts_with('@')) {
      read_i2c(words);
    } else if (same_name(first, "spi")) {
      read_spi(words.subspan(1));
    } else if (same_name(first, "end") && words.size() == 1) {
      out_.end = std::max(out_.end, at_);
    } else if (first.find('=') != std::string::npos) {
      for (const std::string& word : words) read_pin(word);
    } else {
      fail("{} is not a line such as '0.125 > 05 01', '< 03', '@61 > 01 02' or 'spi > 05 < FF'",
           quote(line));
    }
  }

 private:
  void read_resolution(PlainWords words) {
    if (has_times_) fail("'wires' must come before the first time");
    out_.resolution =
        std::max(Duration(join({words.begin(), words.end()}, " ")).absolute(), Time(1));
  }

  void read_baud(PlainWords words) {
    if (words.empty() || words.size() != (is_arrow(words[0]) ? 2 : 1))
      fail("give a rate as 'baud 9600', or for one side as 'baud > 9600'");
    const int baud = static_cast<int>(parse_integer(words.back(), 1, 1'000'000'000));
    if (words[0] != "<") bauds_[0] = baud;
    if (words[0] != ">") bauds_[1] = baud;
  }

  void read_times(std::string_view word) {
    const std::size_t dots = word.find("..");
    const Time at = out_.time_in(word.substr(0, dots));
    end_ = dots == std::string_view::npos ? at : out_.time_in(word.substr(dots + 2));
    if ((has_times_ && at < stated_) || end_ < at) fail("the time {} goes back", quote(word));
    if (!std::exchange(has_times_, true))
      out_.timing = out_.resolution ? Capture::Timing::wires : Capture::Timing::calls;
    next_free_ = stated_ = at_ = at;
  }

  static void append_bytes(Bytes& bytes, std::string_view word) {
    for (const Byte byte : parse_bytes(word)) bytes.push_back(byte);
    require_transfer_size(bytes.size());
  }

  static std::optional<int> take_hertz(PlainWords& words) {
    if (words.empty() || !lower_case(words.back()).ends_with("hz")) return std::nullopt;
    const double hertz = wave::parse_rate(words.back());
    words = words.first(words.size() - 1);
    return static_cast<int>(std::clamp(hertz, 1.0, 1e9));
  }

  void read_serial(PlainWords words) {
    if (!out_.context.wiring.serial && out_.context.wiring.i2c)
      fail("on an I2C bus the bytes need an address, as in '@61 > 01 02'");
    std::vector<SerialByte> bytes;
    Side side = Side::host;
    for (const std::string_view word : words) {
      if (is_arrow(word)) {
        side = word == ">" ? Side::host : Side::device;
        continue;
      }
      const std::optional<int>& stated = bauds_[static_cast<int>(side)];
      const std::size_t colon = word.find(':');
      Bytes values;
      append_bytes(values, word.substr(0, colon));
      for (const Byte value : values)
        bytes.push_back({side, value, {}, stated ? stated : out_.context.options.baud});
      require_transfer_size(bytes.size());
      if (colon == std::string_view::npos) continue;
      const auto* name = std::ranges::find(damage_names, lower_case(word.substr(colon + 1)));
      if (name == std::end(damage_names) || name->empty() || values.empty())
        fail("{} is not a byte, nor one with :parity, :framing or :break", quote(word));
      bytes.back().damage = static_cast<Uart::Damage>(name - damage_names);
    }
    if (!bytes.empty()) spread(bytes);
  }

  void spread(const std::vector<SerialByte>& bytes) {
    const std::optional<int>& baud = bytes.back().baud;
    const Time length = baud && out_.timing == Capture::Timing::wires
                            ? frame_time(out_.context.options.word, *baud)
                            : Time();
    const auto gaps = std::max<Tick>(std::ssize(bytes) - 1, 1);
    const Time step = end_ > at_ ? std::max(end_ - length - at_, Time()) / gaps : length;
    Time at = at_;
    time_in_log(to_seconds(at) + to_seconds(step) * static_cast<double>(gaps));
    for (const SerialByte& byte : bytes) {
      out_.add({at, at + length, byte});
      next_free_ = at + length;
      at += step;
    }
  }

  void read_i2c(PlainWords words) {
    const std::optional<int> hertz = take_hertz(words);
    I2cAssembly transfer;
    int address = 0;
    for (const std::string& word : words) {
      Bytes bytes;
      if (word.starts_with('@')) {
        append_bytes(bytes, word.substr(1));
        if (bytes.size() != 1 || bytes[0] > 0x7F)
          fail("{} is not an address of 7 bits, such as @61", quote(word));
        address = bytes[0];
        transfer.start(at_);
      } else if (is_arrow(word)) {
        transfer.address(at_, address, word == "<");
      } else if (!transfer.is_addressed()) {
        break;
      } else if (has_name({"nack", "nak"}, word)) {
        transfer.refuse();
      } else {
        append_bytes(bytes, word);
        for (const Byte byte : bytes) transfer.data(byte);
      }
    }
    const bool is_addressed = transfer.is_addressed();
    std::optional<Event> event = transfer.stop(end_);
    if (!event || !is_addressed) fail("an address needs > to write or < to read after it");
    std::get<I2cTraffic>(event->what).hertz = hertz;
    out_.add(std::move(*event));
  }

  void read_spi(PlainWords words) {
    SpiFrame frame{{}, {}, take_hertz(words)};
    Bytes* bytes = nullptr;
    for (const std::string& word : words) {
      if (is_arrow(word)) bytes = word == ">" ? &frame.sent : &frame.received;
      if (bytes == nullptr) break;
      if (!is_arrow(word)) append_bytes(*bytes, word);
    }
    if (frame.sent.empty() ||
        (!frame.received.empty() && frame.received.size() != frame.sent.size()))
      fail("a frame is 'spi > 05 01', or with as many bytes back, 'spi > 05 01 < FF FF'");
    out_.add({at_, end_, std::move(frame)});
  }

  void read_pin(std::string_view word) {
    const std::string_view name = word.substr(0, word.find('='));
    if (name == word) fail("{} is not of the form PIN=0 or PIN=1", quote(word));
    const bool high = parse_truth(word.substr(name.size() + 1));
    const std::vector<Wiring::Pin>& pins = out_.context.wiring.others;
    const auto pin = std::ranges::find_if(pins, [&](auto& names) { return has_name(names, name); });
    if (pin == pins.end()) return out_.pass_over("levels of other pins that were passed over");
    const auto place = static_cast<std::size_t>(pin - pins.begin());
    if (pins_seen_.insert(place).second && (at_ != Time() || out_.has_dates))
      fail("{} needs a level at time 0 before it can change", quote(name));
    out_.add({at_, at_, PinChange{place, high}});
  }

  Transcript& out_;
  Time at_{}, end_{};
  Time stated_{};     // The last time in the file.
  Time next_free_{};  // A line without a time follows the bytes before it.
  bool has_times_ = false;
  std::array<std::optional<int>, 2> bauds_;
  std::set<std::size_t> pins_seen_;
};

}  // namespace

LogMaker plain_log_maker(std::string_view line) {
  const std::vector<std::string> words = plain_words(line.substr(0, 128));
  const std::size_t first = !words.empty() && is_time_word(words[0]) ? 1 : 0;
  if (words.size() < first + 2) return nullptr;
  const std::string& word = words[first];
  const std::string& next = words[first + 1];
  const bool is_ours =
      (is_arrow(word) && std::isxdigit(static_cast<unsigned char>(next[0])) != 0) ||
      ((word.starts_with('@') || same_name(word, "spi")) && is_arrow(next)) ||
      (word == "wires" && is_time_word(next));
  return is_ours ? make_log_reader<PlainReader> : nullptr;
}

}  // namespace camsim::traffic
