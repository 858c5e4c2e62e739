// Chooses a capture's reader, and joins two files as the sides of one link.
#include <algorithm>
#include <array>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/traffic/captures/capture.hpp"
#include "sim/traffic/captures/logs/log_capture.hpp"
#include "sim/traffic/captures/wires/wave_capture.hpp"

namespace camsim::traffic {
namespace {

class TwoSides : public Capture {
 public:
  explicit TwoSides(std::array<std::unique_ptr<Capture>, 2> sides)
      : sides_(std::move(sides)), due_{sides_[0]->next(), sides_[1]->next()} {}

  std::optional<Event> next() override {
    const int turn = due_[1] && (!due_[0] || due_[1]->at < due_[0]->at) ? 1 : 0;
    if (!due_[turn]) return std::nullopt;
    return std::exchange(due_[turn], sides_[turn]->next());
  }

  Bus bus() const override { return Bus::serial; }
  Timing timing() const override { return std::min(sides_[0]->timing(), sides_[1]->timing()); }
  Time resolution() const override {
    return std::max(sides_[0]->resolution(), sides_[1]->resolution());
  }
  Time end() const override { return std::max(sides_[0]->end(), sides_[1]->end()); }

  std::vector<std::string> notes() const override {
    std::vector<std::string> notes = sides_[0]->notes();
    for (std::string& note : sides_[1]->notes()) {
      if (std::ranges::count(notes, note) == 0) notes.push_back(std::move(note));
    }
    return notes;
  }

 private:
  std::array<std::unique_ptr<Capture>, 2> sides_;
  std::array<std::optional<Event>, 2> due_;
};

/// Whether to leave the file to the readers of waveforms without a look at its lines.
bool is_plainly_waveform(const Path& file) {
  if (has_name({"vcd", "fst", "sr", "dsl", "pulses"}, extension_of(file))) return true;
  if (wave::is_pipe(file)) return false;
  std::string start;
  InputFile(file, InputFile::Content::binary).read(start, 64);
  if (start.starts_with("PK\3\4") || start.starts_with("GHDLwave")) return true;
  return start.find(std::string_view("\0\0", 2)) < 3 || start.starts_with("<SALEAE>") ||
         extension_of(file) == "logicdata";
}

/// A pipe cannot be opened again, so the waveform readers get a copy of it.
std::unique_ptr<wave::Reader> open_rest_of_pipe(LogText& text, const wave::ReadOptions& options) {
  const TemporaryFolder folder;
  const std::string& first = text.head().front().text;
  const Path copy = folder.path() / (text.is_vcd()                        ? "pipe.vcd"
                                     : first.starts_with("camsim-pulses") ? "pipe.pulses"
                                                                          : "pipe.csv");
  AtomicFile file(copy);
  std::size_t number = 1;
  for (std::string_view line = text.next(); !line.empty(); line = text.next())
    file.write(
        std::string(text.number() - std::exchange(number, text.number()), '\n').append(line));
  file.write("\n");
  file.commit();
  return wave::open_waveform(copy, options);
}

std::unique_ptr<wave::Reader> open_text_as_waveform(LogText& text,
                                                    const wave::ReadOptions& options) {
  const auto open = [&] {
    return wave::is_pipe(text.path()) ? open_rest_of_pipe(text, options)
                                      : wave::open_waveform(text.path(), options);
  };
  if (text.head().empty()) fail("{}:1: the file is empty", text.path().string());
  const bool has_cells = std::ranges::any_of(text.head(), [](const LogText::Line& line) {
    return line.text.find_first_of(",;\t") != std::string::npos;
  });
  const bool is_log_by_name = has_name({"", "txt", "log", "out"}, extension_of(text.path()));
  const LogText::Line& first = text.head().front();
  if (text.is_vcd() || first.text.starts_with("camsim-pulses") || !is_log_by_name ||
      (has_cells && (wave::is_pipe(text.path()) || extension_of(text.path()) == "txt"))) {
    return open();
  }
  fail(
      "{}:{}: {} begins no waveform, no export of Saleae, sigrok or DSView, no output of strace, "
      "and no plain log such as '0.125 > 05 01 0F'",
      text.path().string(), first.number, quote(first.text));
}

std::unique_ptr<Capture> open_one(const Path& file, const LogContext& context) {
  const wave::ReadOptions& reading = context.options.request.reading;
  std::unique_ptr<wave::Reader> reader;
  if (is_plainly_waveform(file)) {
    reader = wave::open_waveform(file, reading);
  } else {
    auto text = std::make_unique<LogText>(file);
    if (const LogMaker maker = log_maker_for(*text))
      return open_log_capture(std::move(text), maker, context);
    reader = open_text_as_waveform(*text, reading);
  }
  wave::report_use_of(reading, {reader.get()});
  return open_wave_capture(std::move(reader), context.wiring, context.options, context.side);
}

}  // namespace

std::unique_ptr<Capture> open_capture(const std::vector<Path>& files, const Wiring& wiring,
                                      const CaptureOptions& options) {
  if (files.empty() || files.size() > 2)
    fail("give one capture, or two for the two sides of a serial link");
  LogContext context{wiring, options};
  if (files.size() == 1) return open_one(files[0], context);

  if (!wiring.serial) fail("two captures are the sides of a serial link, and this board has none");
  if (is_same_place(files[0], files[1]))
    fail("{} is given for both sides; give it once", files[0].string());
  std::array<std::unique_ptr<Capture>, 2> sides;
  for (const int n : {0, 1}) {
    context.side = n == 0 ? Side::host : Side::device;
    sides[n] = open_one(files[n], context);
    if (sides[n]->bus() != Capture::Bus::serial)
      fail("{}: it is not one side of a serial link", files[n].string());
    if (sides[n]->timing() == Capture::Timing::none) {
      fail(
          "{}: it has no times, so its bytes cannot be put in order with the other side's; "
          "sigrok's "
          "sample numbers need --rate",
          files[n].string());
    }
  }
  return std::make_unique<TwoSides>(std::move(sides));
}

}  // namespace camsim::traffic
