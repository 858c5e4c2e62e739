#include "sim/wave/rules/sync_rules.hpp"

#include <utility>

namespace camsim::wave {

using namespace role;

SyncRules::SyncRules(const Television& standard, Time resolution) : standard_(standard) {
  const auto timed = [&](const char* rule, std::vector<Pin> needs, Toleranced limit) {
    return Gauge{
        rule, std::move(needs),      to_seconds(limit.minimum()), to_seconds(limit.maximum()),
        {},   to_seconds(resolution)};
  };
  const double group = standard.pulses_per_group;
  const double lines = standard.lines / 2.0;
  line_period_ = timed("line-period", {SYNC}, standard.line);
  // Half a line is judged with the other half taken as right, so the same leeway applies.
  half_line_period_ = line_period_;
  half_line_period_.minimum -= to_seconds(standard.line.nominal / 2);
  half_line_period_.maximum -= to_seconds(standard.line.nominal / 2);
  half_line_period_.remark = " a half line";
  sync_width_ = timed("sync-width", {SYNC}, standard.sync);
  equalising_width_ = timed("equalising-width", {SYNC}, standard.equalising);
  broad_width_ = timed("broad-width", {SYNC}, standard.broad);
  sequence_ = {"vertical-sequence", {SYNC}, group, group, "pulses a group"};
  field_lines_ = {"lines-per-field", {SYNC}, lines, lines, "lines"};
  front_porch_ = timed("front-porch", {SYNC, CBLK}, standard.front_porch);
  blanking_ = timed("line-blanking", {CBLK}, standard.blanking);
  const Time line = standard.line.nominal;
  const Time leeway = standard.blanked_half_lines_leeway * line / 2 + 2us;
  vertical_blanking_ =
      timed("field-blanking", {CBLK},
            {standard.blanked_half_lines * line / 2, leeway, leeway + standard.blanking.nominal});
  hd_period_ = timed("hd-period", {HD}, standard.line);
  vd_period_ = timed("vd-period", {VD},
                     {line * standard.lines / 2, standard.line.below * standard.lines / 2});
  fell_.fill(never);
}

std::vector<Gauge> SyncRules::gauges() const {
  // One rule covers whole lines and half ones, and shows the kind that has something to tell.
  const bool shows_halves = !line_period_.broken() && half_line_period_.judged() &&
                            (half_line_period_.broken() || !line_period_.judged());
  return {shows_halves ? half_line_period_ : line_period_,
          sync_width_,
          equalising_width_,
          broad_width_,
          sequence_,
          field_lines_,
          front_porch_,
          blanking_,
          vertical_blanking_,
          hd_period_,
          vd_period_};
}

void SyncRules::follow(const Edge& edge, const Place& place) {
  const Time fell = fell_[edge.pin];
  if (edge.falls()) {
    if (edge.pin == SYNC) sync_fell(edge.at, place);
    if (edge.pin == HD && fell != never) hd_period_.observe(edge.at - fell, place);
    if (edge.pin == VD && fell != never) vd_period_.observe(edge.at - fell, place);
    if (edge.pin == CBLK) porch_open_ = true;
    fell_[edge.pin] = edge.at;
  } else if (!edge.rises()) {
    fell_[edge.pin] = never;
  } else if (fell != never && edge.pin == SYNC) {
    sync_rose(edge.at, place);
  } else if (fell != never && edge.pin == CBLK) {
    (edge.at - fell < standard_.line.nominal ? blanking_ : vertical_blanking_)
        .observe(edge.at - fell, place);
  }
}

void SyncRules::sync_fell(Time at, const Place& place) {
  if (std::exchange(porch_open_, false) && fell_[CBLK] != never)
    front_porch_.observe(at - fell_[CBLK], place);
  if (fell_[SYNC] == never) return;
  const Time interval = at - fell_[SYNC];
  const Time half_line = standard_.line.nominal / 2;
  const Tick halves = (interval + half_line / 2) / half_line;
  half_lines_ += halves;
  (halves == 1 ? half_line_period_ : line_period_).observe(interval, place);
}

void SyncRules::sync_rose(Time at, const Place& place) {
  const Time width = at - fell_[SYNC];
  const Kind kind = width < 3500ns ? Kind::equalising : width < 16us ? Kind::line : Kind::broad;
  (kind == Kind::line    ? sync_width_
   : kind == Kind::broad ? broad_width_
                         : equalising_width_)
      .observe(width, place);
  if (kind != group_) end_group(kind, place);
  ++pulses_in_group_;
}

void SyncRules::end_group(Kind next, const Place& place) {
  // The file's first group may be incomplete.
  if (previous_group_ && group_ != Kind::line) sequence_.observe(pulses_in_group_, place);
  const bool no_equalising = group_ && group_ != Kind::equalising && next != Kind::equalising;
  const bool no_broad =
      previous_group_ == Kind::line && group_ == Kind::equalising && next == Kind::line;
  if (no_equalising || no_broad) sequence_.observe(0, place);

  if (next == Kind::broad && group_) {
    if (field_start_)
      field_lines_.observe(static_cast<double>(half_lines_ - *field_start_) / 2, place);
    field_start_ = half_lines_;
  }
  previous_group_ = std::exchange(group_, next);
  pulses_in_group_ = 0;
}

}  // namespace camsim::wave
