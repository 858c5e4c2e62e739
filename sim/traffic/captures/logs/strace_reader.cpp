// The calls with which a program under strace talked to the camera.
#include <algorithm>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/lines.hpp"
#include "sim/base/text.hpp"
#include "sim/traffic/captures/logs/formats.hpp"
#include "sim/traffic/captures/logs/traced_files.hpp"

namespace camsim::traffic {
namespace {

constexpr std::size_t most_unfinished_bytes = 16 << 20;

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

bool makes_process(std::string_view call) {
  return is_among(call, {"clone", "clone3", "fork", "vfork"});
}

/// The number that follows `key`, in decimal or with 0x.
std::optional<int> number_after(std::string_view text, std::string_view key) {
  const std::size_t at = text.find(key);
  if (at == text.npos) return std::nullopt;
  text.remove_prefix(at + key.size());
  const bool is_hex = text.starts_with("0x");
  text.remove_prefix(is_hex ? 2 : 0);
  const auto number =
      digits_in(text.substr(0, text.find_first_not_of("0123456789abcdef")), is_hex ? 16 : 10);
  return number && *number <= INT32_MAX ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

class StraceReader : public LogReader {
 public:
  explicit StraceReader(Transcript& transcript) : out_(transcript), files_(transcript.context) {}

  void read(std::string_view text) override {
    if (text.starts_with("| ") || text.starts_with("* ")) return take_dump(text);
    give_bytes();
    // strace's own remark on a new thread lands in the middle of a line.
    std::string joined;
    if (!cut_line_.empty()) text = joined = std::exchange(cut_line_, {}) + " " + std::string(text);
    if (const std::size_t remark = text.rfind("strace: Process ");
        remark != text.npos && text.ends_with("tached")) {
      if (remark < Lines::longest) cut_line_ = text.substr(0, remark);
      return;
    }
    const StraceLine line(text);
    const Time at = time_of(line);
    if (!files_.knows(line.process)) adopt(line.process);
    if (line.rest.starts_with("+++")) return files_.end(line.process);
    if (line.rest.starts_with("---") || line.rest.starts_with("> ")) return;
    if (const std::size_t cut = line.rest.rfind("<unfinished ...>");
        cut != text.npos && line.rest.ends_with("...>")) {
      return hold(line.process, line.rest.substr(0, cut), at);
    }
    if (line.rest.starts_with("<... ")) return resume(line, at);
    if (const std::optional<StraceCall> call = StraceCall::in(line.rest))
      return take_call(line.process, *call, at, at + time_in_log(call->seconds));
    out_.pass_over(
        "lines that are no calls, and were passed over (strace -o keeps a program's "
        "output out)");
  }

  void finish() override {
    give_bytes();
    if (camera_) return;
    out_.note(out_.context.options.device.empty()
                  ? "no call moves bytes on a node that looks like the camera's; name it with "
                    "--device PATH or --device FD"
                  : "no call moves bytes on " + quote(out_.context.options.device));
  }

 private:
  struct Unfinished {
    std::string text;
    Time at;
  };
  /// A read or a write, which waits for the dump that may follow it.
  struct Movement {
    Time at;
    Capture::Bus bus;
    TracedFile file;
    bool is_read;
    std::size_t count;
    Bytes shown;
    std::size_t line;
    Bytes dumped = {};
  };

  /// Without times, the lines' numbers keep the order.
  Time time_of(const StraceLine& line) {
    using Clock = StraceLine::Clock;
    if (line.clock == Clock::none)
      return out_.timing == Capture::Timing::none ? Time(out_.line) : now_;
    if (std::exchange(out_.timing, Capture::Timing::calls) == Capture::Timing::none)
      out_.resolution = std::max(from_seconds(line.time_step), Time(1));
    wave::Stamp time = line.time;
    if (line.clock == Clock::since_last) {
      now_ = time_in_log(to_seconds(now_) + time.whole + time.fraction);
    } else {
      constexpr double day = 86400;
      if (line.clock == Clock::of_day) {
        const double of_day = time.whole + time.fraction;
        if (of_day < std::exchange(last_of_day_, of_day) - day / 2) days_ += day;
        time.whole += days_;
      }
      now_ = out_.time_of(time, true);
    }
    return now_;
  }

  /// A child may run before the call that makes it has returned.
  void adopt(TracedFiles::Process child) {
    for (const auto& [parent, call] : unfinished_) {
      if (parent != child &&
          makes_process(std::string_view(call.text).substr(0, call.text.find('('))))
        return files_.start(parent, child, call.text.find("CLONE_FILES") != std::string::npos);
    }
  }

  void hold(TracedFiles::Process process, std::string_view text, Time at) {
    Unfinished& call = unfinished_[process];
    unfinished_bytes_ += text.size() + (call.text.empty() ? sizeof call : 0) - call.text.size();
    if (unfinished_bytes_ > most_unfinished_bytes) fail("too many calls are unfinished");
    call = {std::string(text), at};
  }

  void resume(const StraceLine& line, Time at) {
    // Only while there are several threads do lines on standard error name theirs.
    auto found = unfinished_.find(line.process);
    if (found == unfinished_.end())
      found = line.process == 0 ? unfinished_.begin() : unfinished_.find(0);
    const std::size_t mark = line.rest.find("resumed>");
    if (found == unfinished_.end() || mark == line.rest.npos)
      return out_.pass_over("calls without their beginning that were passed over");
    const Unfinished start = std::move(unfinished_.extract(found).mapped());
    unfinished_bytes_ -= std::min(unfinished_bytes_, start.text.size() + sizeof start);
    const std::string text = start.text + std::string(line.rest.substr(mark + 8));
    if (const auto call = StraceCall::in(text)) take_call(line.process, *call, start.at, at);
  }

  void take_call(TracedFiles::Process process, const StraceCall& call, Time start, Time end) {
    std::string_view arguments = call.arguments;
    std::string_view result = call.result;
    const std::string_view name = call.name;
    const std::optional<StraceDescriptor> descriptor =
        name == "open" ? std::nullopt : StraceDescriptor::take(arguments);
    const std::optional<StraceDescriptor> made = StraceDescriptor::take(result);
    if (is_among(name, {"open", "openat", "openat2"}) && made) {
      const Bytes path = strings_in(arguments);
      files_.open(process, *made, {path.begin(), path.end()},
                  arguments.find("O_RDWR") != arguments.npos);
    }
    if (makes_process(name) && made)
      files_.start(process, made->number, call.arguments.find("CLONE_FILES") != name.npos);
    if (!descriptor) return;
    if (name == "close") {
      files_.close(process, descriptor->number);
    } else if (made && (is_among(name, {"dup", "dup2", "dup3"}) ||
                        (name.starts_with("fcntl") && arguments.starts_with("F_DUPFD")))) {
      files_.duplicate(process, *descriptor, made->number);
    } else if (name == "ioctl") {
      take_ioctl(process, *descriptor, arguments, call);
    } else if (is_among(name, {"read", "readv", "pread64", "preadv", "preadv2"})) {
      take_movement(process, *descriptor, arguments, call, true, end);
    } else if (is_among(name, {"write", "writev", "pwrite64", "pwritev", "pwritev2"})) {
      take_movement(process, *descriptor, arguments, call, false, start);
    } else if (is_among(name, {"sendfile", "splice"}) && call.count() > 0U) {
      refuse_unshown(files_.at(process, *descriptor), *descriptor, name);
    }
  }

  void take_ioctl(TracedFiles::Process process, const StraceDescriptor& descriptor,
                  std::string_view arguments, const StraceCall& call) {
    // strace has no names for some requests, and then spells their type and number.
    const std::size_t length =
        arguments.starts_with("_IOC(") ? arguments.find(')') + 1 : arguments.find(',');
    const std::string_view request = arguments.substr(0, length);
    const std::string_view value = arguments.substr(request.size());
    const auto is = [&](std::initializer_list<std::string_view> names) {
      return std::ranges::any_of(names,
                                 [&](auto name) { return request.find(name) != request.npos; });
    };
    const auto reveal = [&](Capture::Bus bus) -> TracedFile& {
      return files_.reveal(process, descriptor, bus);
    };
    if (is({"I2C_RDWR", ", 0x7, 0x7, 0)"}))
      refuse_unshown(reveal(Capture::Bus::i2c), descriptor, "I2C_RDWR");
    if (is({"I2C_SMBUS", ", 0x7, 0x20, 0)"}))
      refuse_unshown(reveal(Capture::Bus::i2c), descriptor, "I2C_SMBUS");
    if (is({"SPI_IOC_MESSAGE", "_IOC_WRITE, 0x6b, 0, "}))
      refuse_unshown(reveal(Capture::Bus::spi), descriptor, "SPI_IOC_MESSAGE");
    if (!call.count()) return;
    if (is({"I2C_SLAVE", ", 0x7, 0x3, 0)", ", 0x7, 0x6, 0)"}))
      reveal(Capture::Bus::i2c).i2c_address = number_after(value, ", ");
    if (is({"TCSETS"})) {
      std::optional<int> baud = number_after(value, "c_ospeed=");
      for (const std::string_view key : {"c_cflag=B", "{B"}) {
        if (!baud) baud = number_after(value, key);
      }
      TracedFile& port = reveal(Capture::Bus::serial);
      port.baud = baud > 0 ? baud : std::nullopt;
      last_port_ = port;
    }
  }

  void refuse_unshown(const TracedFile& file, const StraceDescriptor& descriptor,
                      std::string_view call) const {
    if (files_.bus_to_camera(file, descriptor.number) == Capture::Bus::none) return;
    fail(
        "strace does not show the bytes of {}; capture the wires, or have the program use read and "
        "write",
        call);
  }

  void take_movement(TracedFiles::Process process, const StraceDescriptor& descriptor,
                     std::string_view arguments, const StraceCall& call, bool is_read, Time at) {
    TracedFile& file = files_.at(process, descriptor);
    const Capture::Bus bus = files_.bus_to_camera(file, descriptor.number);
    if (bus == Capture::Bus::none) return;
    file.is_written = file.is_written || !is_read;
    if (file.name().empty() && file.bus == Capture::Bus::none && !file.is_written)
      return out_.pass_over("reads before the first write that were passed over, as a library's");
    // A port keeps the rate that another program, such as stty, has set.
    if (!file.baud && !file.name().empty() && file.name() == last_port_.name())
      file.baud = last_port_.baud;
    if (call.result.empty())
      fail("the call has no result; strace -o FILE keeps a program's output out of its lines");
    if (!camera_ || camera_->empty()) camera_ = file.name();
    if (out_.context.options.device.empty() && !file.name().empty() && camera_ != file.name()) {
      fail("the program talks to both {} and {}; choose the camera's with --device",
           quote(*camera_), quote(file.name()));
    }
    if (bus == Capture::Bus::i2c && file.i2c_address.value_or(0x80) > 0x7F)
      fail("no ioctl I2C_SLAVE has given a 7-bit address; strace must trace ioctl too");

    if (const std::optional<std::uint64_t> count = call.count()) {
      require_transfer_size(*count);
      moved_ = {at, bus, file, is_read, *count, strings_in(arguments), out_.line};
    } else if (bus == Capture::Bus::i2c &&
               (call.result.starts_with("-1 ENXIO") || call.result.starts_with("-1 EREMOTEIO"))) {
      out_.add({at, at, I2cTraffic{{{file.i2c_address.value_or(0), is_read, false}}}});
    } else if (!call.result.starts_with('?') && !call.result.starts_with("-1 EAGAIN") &&
               !call.result.starts_with("-1 EINTR")) {
      out_.pass_over("reads and writes of the camera that failed, and were passed over");
    }
  }

  void take_dump(std::string_view line) {
    if (!moved_ || moved_->dumped.size() >= moved_->count) return;
    for (const Byte byte : dumped_bytes(line)) moved_->dumped.push_back(byte);
  }

  void give_bytes() {
    std::optional<Movement> moved = std::exchange(moved_, std::nullopt);
    if (!moved) return;
    Bytes& bytes = moved->dumped.size() > moved->shown.size() ? moved->dumped : moved->shown;
    if (bytes.size() < moved->count) {
      if (out_.is_rehearsal) return;  // Its head may end within the dump.
      out_.line = moved->line;
      fail("strace shows only {} of these {} bytes; run it with -s 65536", bytes.size(),
           moved->count);
    }
    bytes.resize(moved->count);
    const Time at = moved->at;
    if (moved->bus == Capture::Bus::i2c) {
      out_.add({at, at,
                I2cTraffic{{{moved->file.i2c_address.value_or(0), moved->is_read, true, bytes}}}});
    } else if (moved->bus == Capture::Bus::serial) {
      const std::optional<int>& given = out_.context.options.baud;
      for (const Byte byte : bytes) {
        out_.add({at, at,
                  SerialByte{moved->is_read ? Side::device : Side::host,
                             byte,
                             {},
                             given ? given : moved->file.baud}});
      }
    } else if (!bytes.empty()) {
      // While spidev reads, it sends zeros.
      out_.add({at, at, moved->is_read ? SpiFrame{Bytes(bytes.size()), bytes} : SpiFrame{bytes}});
    }
  }

  Transcript& out_;
  TracedFiles files_;
  std::optional<std::string> camera_;
  TracedFile last_port_;
  std::optional<Movement> moved_;
  std::map<TracedFiles::Process, Unfinished> unfinished_;
  std::size_t unfinished_bytes_ = 0;
  std::string cut_line_;
  Time now_{};
  double last_of_day_ = 0;
  double days_ = 0;
};

}  // namespace

LogMaker strace_maker(std::string_view line) {
  if (line.find('(') == line.npos) return nullptr;
  const std::optional<StraceCall> call = StraceCall::in(StraceLine(line).rest);
  return call && !call->result.empty() ? make_log_reader<StraceReader> : nullptr;
}

}  // namespace camsim::traffic
