#include "sim/traffic/played_model.hpp"

#include <algorithm>

#include "sim/base/stop.hpp"

namespace camsim::traffic {

const Protocol& protocol_of(const Board& board) {
  static const Protocol unknown;
  const Protocol* own = board.description().buses.protocol;
  return own != nullptr ? *own : unknown;
}

PlayedModel::PlayedModel(Simulation& simulation)
    : simulation_(simulation),
      protocol_(protocol_of(simulation.board())),
      listener_(simulation.diagnostics(), [this](const Exchange& exchange) { expect(exchange); }),
      next_handler_(simulation.diagnostics().set_report_handler(
          [this](const Report& report) { take_report(report); })) {
  for (const Property& property : simulation.names().all()) {
    if (property.field != nullptr && !property.is_alias) fields_.push_back(property.field);
  }
}

PlayedModel::~PlayedModel() {
  if (field_sync_) board().pins().forget(*this);
  simulation_.diagnostics().set_report_handler(std::move(next_handler_));
}

void PlayedModel::begin() {
  simulation_.finish_power_on();
  wait(2 * field());  // For the firmware to act on the settings.
  offset_ = now();
}

void PlayedModel::run_to(Time at) {
  // Nothing that a host can see takes longer, so a night's silence costs no more than this.
  constexpr Time longest_silence = 30s;
  throw_if_stopped();
  if (const Time excess = at + offset_ - now() - longest_silence; excess > Time{})
    offset_ -= board().raster().fields(excess / field());
  if (at + offset_ > now()) simulation_.run_until(at + offset_);
}

void PlayedModel::wait(const std::function<bool()>& done, Time limit) {
  // An answer ends a slice at once.
  for (const Time deadline = now() + limit; now() < deadline && !done();)
    simulation_.run_until_interrupted(std::min(deadline, now() + 5ms));
}

void PlayedModel::wait(Time time) {
  if (time > Time{}) simulation_.run_until(now() + time);
}

void PlayedModel::keep_pace(Time at) { offset_ = std::max(offset_, now() - at); }

void PlayedModel::lock_to_field(Time at) {
  if (has_lost_lock()) return;
  if (!field_sync_) {
    field_sync_ = board().description().pins.field_sync->bit;
    sync_is_high_ = is_high(board().pins().levels(), *field_sync_);
    board().pins().watch(*this, mask_of(*field_sync_));
    const Time reached = capture_time(now());
    wait(field());
    keep_pace(reached);
  }
  const Time period = field();
  if (const auto last = std::exchange(last_captured_field_, at))
    misses_ = std::chrono::abs(at - *last - period) > period / 50 ? misses_ + 1 : 0;
  board().pins().flush();
  locked_ = field_began_ && !has_lost_lock();
  if (!locked_ || misses_ > 0) return;
  // The model's time cannot go back, so only a little drift is taken off.
  const Time lead = period / 8;
  offset_ += ((*field_began_ - at - offset_ + lead) % period + period) % period - lead;
}

bool PlayedModel::is_far_from_sync(Time at, Time distance) {
  if (!locked_ || misses_ > 0 || !last_captured_field_) return false;
  const Time period = field();
  const Time phase = ((at - *last_captured_field_) % period + period) % period;
  return phase > distance && period - phase > distance;
}

void PlayedModel::take(std::span<const Sample> samples) {
  for (const Sample& sample : samples) {
    const bool high = is_high(sample.levels, field_sync_.value_or(0));
    if (std::exchange(sync_is_high_, high) && !high) field_began_ = sample.at;
  }
}

void PlayedModel::set(const std::string& name, int value) {
  simulation_.set({{name, std::to_string(value), "the capture"}});
}

void PlayedModel::expect(const Exchange& exchange) {
  Answer& answer = answers.emplace_back(Answer{exchange, now(), ++count_});
  for (ReplyValue& value : protocol_.values_in(exchange)) {
    const Property* property = simulation_.names().find(value.name);
    Answer::Value& own = answer.values.emplace_back(Answer::Value{std::move(value)});
    own.field = property != nullptr ? property->field : nullptr;
    const bool is_echo = exchange.written && own.source == ReplyValue::Source::design;
    if (own.field != nullptr && !is_echo) own.keeper = protocol_.keeper_of(*own.field);
  }
  answer.timing = protocol_.reply_timing(exchange);
  answer.completion = protocol_.completion_timing(exchange);
  if (is_poll_due(exchange)) answer.restless = restless_fields();
  simulation_.interrupt();
}

/// Only a write changes who keeps a register, and a control needs a field to do anything.
bool PlayedModel::is_poll_due(const Exchange& exchange) {
  if (exchange.written) poll_until_ = never;
  if (now() - polled_ < field() / 2 || polled_ > poll_until_) return false;
  polled_ = now();
  if (poll_until_ == never) poll_until_ = now() + 2 * field();
  return true;
}

std::vector<const Field*> PlayedModel::restless_fields() const {
  std::vector<const Field*> restless;
  std::ranges::copy_if(fields_, std::back_inserter(restless), [this](const Field* one) {
    return protocol_.keeper_of(*one) >= Protocol::Keeper::firmware;
  });
  return restless;
}

void PlayedModel::take_report(const Report& report) {
  if ((intercept && intercept(report)) || report.broken == nullptr) return;
  const ByteView bytes = simulation_.diagnostics().bytes_concerned();
  breaches.push_back(
      {{*report.broken, {bytes.begin(), bytes.end()}, report.text, false, std::string(report.chip)},
       now(),
       capture_time(now()),
       ++count_});
}

}  // namespace camsim::traffic
