#include "sim/traffic/captures/logs/log_capture.hpp"

#include <algorithm>
#include <span>

#include "sim/base/error.hpp"
#include "sim/base/stop.hpp"
#include "sim/base/text.hpp"
#include "sim/traffic/captures/logs/formats.hpp"
#include "sim/traffic/captures/sample_grid.hpp"

namespace camsim::traffic {
namespace {

class LogCapture : public Capture {
 public:
  LogCapture(std::unique_ptr<LogText> text, LogMaker maker, LogContext context)
      : text_(std::move(text)), context_(std::move(context)), reader_(maker(transcript_)) {
    rehearse(maker);
    fill();
    const std::optional<Time> first = transcript_.earliest();
    if (!first) {
      const Notes notes = transcript_.notes();
      fail("{}:{}: there is no traffic of this board in the file{}{}", text_->path().string(),
           transcript_.line, notes.empty() ? "" : "; ", join(notes, "; "));
    }
    timing_ = transcript_.timing;
    resolution_ = transcript_.resolution.value_or(
        std::clamp<Time>(grid_of(transcript_.intervals(), 1ns).value_or(Time()), 1us, 1ms));
    // Times before a trigger are negative.
    std::optional<Time>& origin = context_.base->origin;
    if (transcript_.has_dates || *first < Time()) origin = std::min(origin.value_or(never), *first);
  }

  std::optional<Event> next() override {
    fill();
    std::optional<Event> event = transcript_.take_earliest();
    if (event) {
      event->at = from_start(event->at);
      event->end = from_start(event->end);
    }
    return event;
  }

  Bus bus() const override { return transcript_.bus; }
  Timing timing() const override { return timing_; }
  Time resolution() const override { return resolution_; }
  Time end() const override { return from_start(transcript_.end); }
  Notes notes() const override { return transcript_.notes(); }

 private:
  Time from_start(Time time) const {
    return timing_ == Timing::none ? Time() : time - context_.base->origin.value_or(Time());
  }

  template <typename Work>
  void on_line(Transcript& transcript, std::size_t number, Work work) const {
    transcript.line = number;
    try {
      work();
    } catch (const InputError& error) {
      fail("{}:{}: {}", text_->path().string(), transcript.line, error.what());
    }
  }

  void rehearse(LogMaker maker) {
    Transcript rehearsal(context_, survey_, true);
    const std::unique_ptr<LogReader> reader = maker(rehearsal);
    for (const LogText::Line& line : text_->head())
      on_line(rehearsal, line.number, [&] { reader->read(line.text); });
    on_line(rehearsal, rehearsal.line, [&] { reader->finish(); });
  }

  void fill() {
    while (!has_ended_ && !transcript_.is_full()) {
      throw_if_stopped();
      const std::string_view line = text_->next();
      has_ended_ = line.empty();
      on_line(transcript_, has_ended_ ? transcript_.line : text_->number(),
              [&] { has_ended_ ? reader_->finish() : reader_->read(line); });
      if (has_ended_) transcript_.finish();
    }
  }

  std::unique_ptr<LogText> text_;
  LogContext context_;
  Survey survey_;
  Transcript transcript_{context_, survey_, false};
  std::unique_ptr<LogReader> reader_;
  Timing timing_ = Timing::none;
  Time resolution_{};
  bool has_ended_ = false;
};

}  // namespace

LogMaker log_maker_for(const LogText& text) {
  if (text.is_vcd()) return nullptr;
  constexpr std::size_t most_lines_before = 256;
  for (const LogText::Line& line :
       std::span(text.head()).first(std::min(text.head().size(), most_lines_before))) {
    for (const auto maker_of : {saleae_maker, sigrok_maker, strace_maker, plain_log_maker}) {
      if (const LogMaker maker = maker_of(line.text)) return maker;
    }
  }
  return nullptr;
}

std::unique_ptr<Capture> open_log_capture(std::unique_ptr<LogText> text, LogMaker maker,
                                          const LogContext& context) {
  return std::make_unique<LogCapture>(std::move(text), maker, context);
}

}  // namespace camsim::traffic
