#include "sim/traffic/ledger.hpp"

#include <algorithm>

namespace camsim::traffic {

bool Ledger::lags(std::optional<Time> written_at, Time at) const {
  return written_at && write_lag_ > Time{} && at - *written_at <= write_lag_;
}

Ledger::Verdict Ledger::read(const Answer::Value& value, int ours, int theirs, Time at, bool busy) {
  using Keeper = Protocol::Keeper;
  using Source = ReplyValue::Source;
  if (value.keeper == Keeper::light || value.source == Source::light) return {Excuse::light};
  if (value.keeper == Keeper::firmware || value.source == Source::state) {
    return {.excuse = !untouched_             ? Excuse::earlier_state
                      : lags(last_write_, at) ? Excuse::field_timing
                                              : Excuse::none,
            .is_original = !last_write_};
  }
  if (value.source == Source::design) return {.is_original = true};
  if (value.keeper == Keeper::motor && busy) return {Excuse::busy};

  Record& record = records_[value.name];
  if (record.written && lags(record.written_at, at)) {
    const bool is_possible =
        record.theirs == theirs || std::ranges::any_of(record.replaced, [&](auto earlier) {
          return earlier.value_or(theirs) == theirs;
        });
    return {is_possible ? Excuse::field_timing : Excuse::none};
  }
  if (!untouched_ && at < settled_at_) return {Excuse::earlier_state};
  Verdict verdict{.is_original = !record.written && !record.was_restless};
  // A value that counts as wrong is not believed, or one bad reply would spoil the later ones.
  if (ours != theirs && record.ours == ours && record.theirs) {
    if (record.theirs == theirs) verdict.excuse = Excuse::earlier_state;
    return verdict;
  }
  if (ours != theirs && untouched_ && !record.restless) return verdict;
  verdict.excuse = record.was_restless ? Excuse::light : Excuse::earlier_state;
  verdict.is_news = ours != theirs;
  record.ours = verdict.is_news && value.field != nullptr ? theirs : ours;
  record.theirs = theirs;
  record.restless = false;
  return verdict;
}

void Ledger::write(const Exchange* ours, const Exchange* theirs, Time at) {
  last_write_ = at;
  if ((ours != nullptr ? ours : theirs)->fields.empty()) {
    // Such a write, a step or the load of a preset, may change any register.
    untouched_ = untouched_ && ours != nullptr && theirs != nullptr;
    return forget_values();
  }
  for (const NamedValue& field : (theirs != nullptr ? theirs : ours)->fields) {
    Record& record = records_[field.name];
    if (!record.written || !lags(record.written_at, at)) record.replaced.clear();
    if (std::ranges::count(record.replaced, record.theirs) == 0)
      record.replaced.push_back(record.theirs);
    record.written = true;
    record.written_at = at;
    record.restless = theirs == nullptr;
    record.ours = field.value;
    record.theirs = theirs != nullptr ? record.ours : std::nullopt;
  }
}

void Ledger::store(const std::vector<StoredCell>& cells, bool by_both) {
  for (const auto& [name, value] : cells) {
    Record& record = records_[name];
    record.ours = record.theirs = by_both ? value : std::nullopt;
    record.restless = !record.ours;
  }
}

void Ledger::unsettle(std::span<const Field* const> fields) {
  for (const Field* field : fields) {
    Record& record = records_[field->name];
    record.ours = record.theirs = std::nullopt;
    record.restless = record.was_restless = true;
  }
}

void Ledger::forget_values() {
  for (auto& [name, record] : records_) {
    record.ours = record.theirs = std::nullopt;
    record.restless = record.was_restless;
  }
}

void Ledger::restart() {
  forget_values();
  for (auto& [name, record] : records_) record.written = false;
  last_write_.reset();
}

bool Ledger::knows(const std::string& name) const {
  const auto found = records_.find(name);
  if (found == records_.end()) return untouched_;
  const Record& record = found->second;
  return record.theirs ? record.theirs == record.ours : untouched_ && !record.restless;
}

std::optional<int> Ledger::our_value(const Answer::Value& value) const {
  const auto found = records_.find(value.name);
  if (found != records_.end() && found->second.ours) return found->second.ours;
  if (value.field == nullptr || !untouched_) return std::nullopt;
  return value.field->initial & ((1 << value.bits.width) - 1);
}

}  // namespace camsim::traffic
