#include "sim/traffic/judge.hpp"

#include <algorithm>

#include "sim/base/duration.hpp"

namespace camsim::traffic {
namespace {

constexpr const char* whole_reply = "the reply";

/// What a program's calls and the reply's own delay may add to the time between two exchanges.
Time margin_for(Capture::Timing timing) { return timing == Capture::Timing::wires ? 2ms : 30ms; }

Time write_lag_of(const Protocol& protocol, Capture::Timing timing) {
  const Time lag = protocol.traits().write_lag;
  return lag > Time{} ? lag + margin_for(timing) : lag;
}

int value_at(const Bytes& bytes, Bits bits) {
  unsigned word = 0;
  for (int at = bits.last_address(); at >= bits.address; --at) word = word << 8 | bytes[at];
  return static_cast<int>((word & bits.mask()) >> bits.lsb);
}

Difference of_whole_reply(const Bytes& theirs, const Bytes& ours, Excuse excuse = Excuse::none) {
  return {whole_reply,
          fmt::format("is {}; the model's is {}", theirs.empty() ? "missing" : to_hex(theirs),
                      to_hex(ours)),
          excuse};
}

std::optional<Difference> of_timing(const Delay& delay) {
  if (std::chrono::abs(delay.theirs - delay.ours) <= delay.uncertainty + delay.timing.spread)
    return std::nullopt;
  return Difference{whole_reply,
                    fmt::format("comes after {}; the model's after {}",
                                with_digits(delay.theirs, 4), with_digits(delay.ours, 4)),
                    delay.excuse, true};
}

}  // namespace

Judge::Judge(PlayedModel& model, Capture::Timing timing, bool untouched, EntrySink sink)
    : model_(model),
      protocol_(model.protocol()),
      timing_(timing),
      ledger_(untouched, write_lag_of(protocol_, timing),
              timing == Capture::Timing::wires ? write_lag_of(protocol_, timing) : Time{}),
      sink_(std::move(sink)),
      busy_until_(untouched ? Time{} : protocol_.traits().longest_busy) {
  ledger_.unsettle(model.restless_fields());
}

/// A log without times may come from the quickest of hosts.
Time Judge::moment(Time at) const { return timing_ == Capture::Timing::none ? count_ * 3ms : at; }

Excuse Judge::excuse_for_refusal(const Exchange& ours, const Exchange& theirs, Time at) const {
  const auto either = [&](Protocol::Refusal kind) {
    return protocol_.refusal_in(ours) == kind || protocol_.refusal_in(theirs) == kind;
  };
  if (either(Protocol::Refusal::busy) && may_be_busy(at)) return Excuse::busy;
  // The model was busy for a reason of its own, which has been listed already.
  if (protocol_.refusal_in(ours) == Protocol::Refusal::busy) return Excuse::busy;
  return either(Protocol::Refusal::state) && !ledger_.is_untouched() ? Excuse::earlier_state
                                                                     : Excuse::none;
}

bool Judge::compare(const Answer& answer, const Bytes& reply, Time at, std::optional<Delay> delay,
                    std::optional<Difference> on_the_wire) {
  const Exchange& ours = answer.exchange;
  const std::optional<Exchange> decoded =
      reply == ours.reply ? ours : protocol_.decode(ours, reply);
  Entry entry{.event = {0, at, Exchange{}},
              .compared = true,
              .ours = ours.reply,
              .expected = {reply.begin(), reply.end()}};
  auto& theirs = std::get<Exchange>(entry.event.what);
  theirs = decoded.value_or(Exchange{.command = ours.command,
                                     .request = ours.request,
                                     .reply = reply,
                                     .remark = "the reply is malformed"});
  const bool has_same_form = decoded && reply.size() == ours.reply.size() &&
                             protocol_.refusal_in(theirs) == protocol_.refusal_in(ours);
  if (has_same_form) {
    compare_values(answer, theirs, entry);
  } else {
    const Excuse excuse = decoded ? excuse_for_refusal(ours, theirs, at) : Excuse::none;
    entry.differences.push_back(of_whole_reply(reply, ours.reply, excuse));
    if (excuse != Excuse::none) entry.expected.assign(ours.reply.size(), std::nullopt);
  }
  if (on_the_wire) entry.differences.push_back(std::move(*on_the_wire));
  if (delay && has_same_form) {
    if (auto late = of_timing(*delay)) entry.differences.push_back(std::move(*late));
    entry.delay = std::move(delay);
  }
  // A garbled reply says nothing of what the camera has done.
  const Exchange& believed = decoded ? *decoded : ours;
  const bool agree = believed.refused == ours.refused;
  const Rule* busy_rule = protocol_.traits().busy_rule;
  const bool is_busy_alone = protocol_.refusal_in(ours) != Protocol::Refusal::busy &&
                             protocol_.refusal_in(believed) == Protocol::Refusal::busy &&
                             may_be_busy(at) && busy_rule != nullptr;
  take_effects(answer, &believed, at);
  emit(std::move(entry), answer, &believed);
  if (is_busy_alone) add(Misuse{*busy_rule, ours.request, "the camera was still busy"}, at);
  return agree;
}

void Judge::compare_values(const Answer& answer, const Exchange& exchange, Entry& entry) {
  const Bytes& ours = answer.exchange.reply;
  const Bytes& theirs = exchange.reply;
  const Time at = entry.event.time;
  Bytes unnamed(ours.size(), 0xFF);
  int blanks = 0;
  for (std::size_t n = 0; n < ours.size(); ++n) blanks += theirs[n] == 0 && ours[n] != 0;
  // The few lines of a field can hardly meet three bytes of one reply.
  const bool is_mostly_blank = blanks >= 3;
  const auto for_bytes_of = [](Bits bits, auto act) {
    for (int n = bits.address; n <= bits.last_address(); ++n) act(n);
  };
  const auto accept_any = [&](Bits bits) {
    for_bytes_of(bits, [&](int n) { entry.expected[n].reset(); });
  };
  for (const Answer::Value& value : answer.values) {
    const Bits bits = value.bits;
    if (bits.last_address() >= std::ssize(ours)) continue;
    for_bytes_of(bits, [&](int n) { unnamed[n] &= ~(bits.mask() >> 8 * (n - bits.address)); });
    if (value.source == ReplyValue::Source::checksum) {
      if (std::ranges::count(entry.expected, std::optional<Byte>()) != 0) accept_any(bits);
      continue;
    }
    const int real = value_at(theirs, bits);
    int model = value_at(ours, bits);
    Ledger::Verdict verdict{Excuse::field_timing};
    const auto is_blank = [&](const Bytes& bytes) {
      return value.may_be_blank && bytes[bits.address] == 0 &&
             ours[bits.address] != theirs[bits.address];
    };
    const std::optional<int> unblanked = is_blank(ours) ? ledger_.our_value(value) : model;
    if (unblanked && (!is_blank(theirs) || is_mostly_blank || value.came_far_from_sync)) {
      model = *unblanked;
      verdict = ledger_.read(value, model, real, moment(at), may_be_busy(at));
    }
    if (is_blank(ours) || verdict.excuse == Excuse::light ||
        (model != real && verdict.excuse != Excuse::none))
      accept_any(bits);
    const bool is_echo = exchange.written && value.source == ReplyValue::Source::design;
    if (verdict.is_original && !is_echo) entry.readings.push_back({value.name, real, model});
    if (model == real) continue;
    entry.differences.push_back(
        {value.name, fmt::format("is {}; the model has {}", as_in_log(real), as_in_log(model)),
         verdict.excuse});
    if (verdict.is_news && value.field != nullptr) news_.emplace_back(value.name, real);
  }
  for (std::size_t n = 0; n < ours.size(); ++n) {
    if (((ours[n] ^ theirs[n]) & unnamed[n]) == 0) continue;
    entry.differences.push_back(of_whole_reply(theirs, ours));
    break;
  }
}

/// `theirs` is null if nobody knows what the camera has done.
void Judge::take_effects(const Answer& answer, const Exchange* theirs, Time at) {
  has_taken_request_ = has_taken_request_ || (theirs != nullptr && !theirs->refused);
  const Exchange* our_write = answer.exchange.written ? &answer.exchange : nullptr;
  const Exchange* their_write = theirs != nullptr && theirs->written ? theirs : nullptr;
  if (our_write != nullptr || their_write != nullptr)
    ledger_.write(our_write, their_write, moment(at));
  if (their_write != nullptr) {
    for (const NamedValue& field : their_write->fields) {
      std::erase_if(news_, [&](const auto& news) { return news.first == field.name; });
      if (our_write == nullptr) news_.emplace_back(field.name, field.value);
    }
  }
  const bool is_ours = !answer.exchange.refused, is_theirs = theirs == nullptr || !theirs->refused;
  if (is_ours || is_theirs) {
    ledger_.store(protocol_.cells_stored_by(answer.exchange),
                  is_ours && is_theirs && theirs != nullptr);
  }
  ledger_.unsettle(answer.restless);
  last_busy_time_ = protocol_.busy_after(theirs != nullptr ? *theirs : answer.exchange);
  if (last_busy_time_ > Time{})
    busy_until_ = std::max(busy_until_, moment(at) + last_busy_time_ + margin_for(timing_));
  for (const auto& [name, value] : std::exchange(news_, {})) adopt(name, value);
}

/// So that the model goes on from the camera's state, and blames no host for relying on that.
void Judge::adopt(const std::string& name, int value) {
  const Property* property = model_.simulation().names().find(name);
  if (property == nullptr || property->field == nullptr || !property->prepare) return;
  model_.set(name, value);
  if (protocol_.keeper_of(*property->field) != Protocol::Keeper::motor) return;
  const Time at = model_.capture_time(now());
  model_.wait(protocol_.traits().longest_busy);
  model_.keep_pace(at);
}

void Judge::miss(const Answer& answer, Time at, Excuse excuse) {
  Exchange theirs = answer.exchange;
  theirs.reply.clear();
  if (!theirs.written) theirs.fields.clear();
  if (theirs.refused) theirs.detail.clear();
  theirs.remark = theirs.request.empty() ? "the camera does not send this" : "no reply comes";
  Entry entry{.event = {0, at, std::move(theirs)},
              .compared = true,
              .differences = {of_whole_reply({}, answer.exchange.reply, excuse)},
              .ours = answer.exchange.reply};
  if (excuse != Excuse::none) entry.expected.resize(entry.ours.size());
  take_effects(answer, nullptr, at);
  emit(std::move(entry), answer);
}

void Judge::pass(const Answer& answer, Time at, std::string_view remark) {
  Exchange theirs = answer.exchange;
  if (!theirs.reply.empty()) {
    theirs.reply.clear();
    if (!theirs.written) theirs.fields.clear();
    theirs.remark = remark;
  }
  take_effects(answer, &answer.exchange, at);
  Entry entry{.event = {0, at, std::move(theirs)}, .ours = answer.exchange.reply};
  entry.expected.resize(entry.ours.size());
  emit(std::move(entry), answer);
}

void Judge::add(Exchange theirs, Time at, std::optional<Difference> difference) {
  Entry entry{.event = {0, at, Exchange{}}, .compared = difference.has_value()};
  if (difference && difference->excuse == Excuse::none)
    entry.expected = {theirs.reply.begin(), theirs.reply.end()};
  if (difference) entry.differences.push_back(std::move(*difference));
  entry.event.what = std::move(theirs);
  emit(std::move(entry));
}

void Judge::add(Misuse misuse, Time at) {
  if (!ledger_.is_untouched() && protocol_.depends_on_settings(misuse.rule))
    doubtful_rules_.insert(misuse.rule.name);
  emit({.event = {0, at, std::move(misuse)}});
}

void Judge::flush_breaches(Time until) {
  for (auto& all = model_.breaches; !all.empty() && all.front().told <= until; all.pop_front())
    add(std::move(all.front().misuse), all.front().at);
}

/// With the breaches around it. `theirs` is null if the capture lacks the reply.
void Judge::emit(Entry entry, const Answer& answer, const Exchange* theirs) {
  // A refusal blames the host only if the camera has made it too, or surely would have.
  const Protocol::Refusal refusal = protocol_.refusal_in(answer.exchange);
  const bool overruled =
      refusal != Protocol::Refusal::none &&
      (theirs != nullptr ? protocol_.refusal_in(*theirs) != refusal
                         : refusal == Protocol::Refusal::state && !ledger_.is_untouched());
  std::deque<Breach>& breaches = model_.breaches;
  const Time at = entry.event.time;
  if (overruled) {
    std::erase_if(breaches, [&](const Breach& breach) {
      return breach.told <= answer.told && breach.misuse.bytes == answer.exchange.request;
    });
  }
  for (; !breaches.empty() && breaches.front().number < answer.number; breaches.pop_front())
    add(std::move(breaches.front().misuse), std::min(breaches.front().at, at));
  emit(std::move(entry));
  for (std::int64_t next = answer.number + 1;
       !breaches.empty() && breaches.front().number == next++ &&
       breaches.front().told == answer.told;
       breaches.pop_front())
    add(std::move(breaches.front().misuse), at);
}

void Judge::emit(Entry entry) {
  latest_ = timing_ == Capture::Timing::none ? Time{} : std::max(latest_, entry.event.time);
  entry.event.time = latest_;
  entry.event.number = ++count_;
  sink_(entry);
}

}  // namespace camsim::traffic
