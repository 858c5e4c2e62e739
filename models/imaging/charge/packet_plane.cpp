#include "models/imaging/charge/packet_plane.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "models/imaging/charge/packet_kernels.hpp"

namespace camsim::imaging {

void Provenance::absorb(const Provenance& other) {
  exposure = std::max(exposure, other.exposure);
  if (other.first_row >= 0)
    first_row = first_row >= 0 ? std::min(first_row, other.first_row) : other.first_row;
  last_row = std::max(last_row, other.last_row);
  gates |= other.gates;
  harms |= other.harms;
}

namespace {

/// A trace of an earlier exposure is usual, and does not count as mixing.
void add_provenance(PacketPlane::Stage& known, const PacketPlane::Stage& added) {
  constexpr int trace = 16;
  const bool known_is_older = known.from.exposure < added.from.exposure;
  const PacketPlane::Stage& older = known_is_older ? known : added;
  const PacketPlane::Stage& newer = known_is_older ? added : known;
  if (older.from.exposure == newer.from.exposure || older.from.exposure == 0)
    return known.from.absorb(added.from);
  const unsigned harms =
      older.electrons * trace > newer.electrons ? older.from.harms | Provenance::overlaid : 0;
  known.from = newer.from;
  known.from.harms |= harms;
}

}  // namespace

std::int64_t PacketPlane::electrons() const {
  return std::accumulate(packets_.begin(), packets_.end(), std::int64_t{0});
}

void PacketPlane::take_memory() {
  if (has_memory()) return;
  packets_.resize(static_cast<std::size_t>(stage_count_) * stride_ + cache_line);
  origin_ = (0 - reinterpret_cast<std::uintptr_t>(packets_.data())) / sizeof(int) % cache_line;
  stages_.resize(stage_count_);
}

/// In a plane that is one packet wide, `count` stages lie in up to two stretches of the ring.
/// `visit` gets the packets of each, how many came before them, and how many they are.
template <typename Visit>
void PacketPlane::for_stretches(int first, int count, const Visit& visit) {
  const int until_turn = std::min(count, stage_count_ - slot_of(first));
  visit(row(first), 0, until_turn);
  if (until_turn < count) visit(row(first + until_turn), until_turn, count - until_turn);
}

void PacketPlane::add_to_stages(int first, std::span<const int> packets, double loss_mark) {
  if (packets.empty()) return;
  take_memory();
  const int end = first + static_cast<int>(packets.size());
  if (empty()) line_ = {first, end, loss_mark};
  if (!line_ || line_->loss_mark != loss_mark || first > line_->end || end < line_->first) {
    for (int stage = first; const int& packet : packets) {
      if (Stage& known = about(stage++); known.is_used || packet > ceiling_) {
        add(stage - 1, {&packet, 1}, loss_mark, {});
      } else {
        known = {true, *row(stage - 1) = packet, loss_mark};
        fullest_ = std::max(fullest_, packet);
        ++used_;
      }
    }
    return;
  }
  for_stretches(first, end - first, [&](int* held, int done, int count) {
    const std::int64_t before = empty() ? 0 : sum_row(held, count);
    const auto [added, fullest] = add_row(&packets[done], ceiling_, count, held);
    if (fullest >= ceiling_) lost_ += before + added - sum_row(held, count);
    fullest_ = std::max(fullest_, fullest);
  });
  line_ = {std::min(first, line_->first), std::max(end, line_->end), loss_mark};
  used_ = line_->end - line_->first;
}

void PacketPlane::book_line() {
  const Line line = *std::exchange(line_, std::nullopt);
  for (int stage = line.first; stage < line.end; ++stage)
    stages_[slot_of(stage)] = {true, *row(stage), line.loss_mark};
}

void PacketPlane::advance_line(int stages) {
  line_->first = std::max(line_->first - stages, 0);
  line_->end = std::max(line_->end - stages, 0);
  used_ = line_->end - line_->first;
  if (empty()) line_.reset(), fullest_ = 0;
  first_ = slot_of(stages);
}

void PacketPlane::add(int stage, std::span<const int> packets, double loss_mark,
                      const Provenance& from) {
  take_memory();
  if (line_) book_line();
  const auto [electrons, fullest] = add_row(packets.data(), ceiling_, width_, row(stage));
  book_addition(stage, {true, electrons, loss_mark, from}, fullest);
}

/// A row has got what `added` describes, as far as the ceiling lets it.
inline void PacketPlane::book_addition(int stage, const Stage& added, int fullest) {
  fullest_ = std::max(fullest_, fullest);
  Stage& known = about(stage);
  const std::int64_t sum = known.electrons + added.electrons;
  double loss_mark = added.loss_mark;
  if (known.electrons > 0 && added.electrons >= 0 && known.loss_mark != loss_mark) {
    loss_mark += (known.loss_mark - loss_mark) * static_cast<double>(known.electrons) /
                 static_cast<double>(sum);
  }
  if (std::exchange(known.is_used, true)) {
    add_provenance(known, added);
  } else {
    known.from = added.from;
    ++used_;
  }
  known.loss_mark = loss_mark;
  known.electrons = fullest < ceiling_ ? sum : sum_row(row(stage), width_);
  lost_ += sum - known.electrons;
}

std::int64_t PacketPlane::empty_stage(int stage) {
  if (empty() || !about(stage).is_used) return 0;
  std::fill_n(row(stage), width_, 0);
  if (--used_ == 0) fullest_ = 0;
  return std::exchange(about(stage), {}).electrons;
}

void PacketPlane::take_all_of(PacketPlane& other) {
  if (other.empty()) return;
  take_memory();
  if (line_) book_line();
  // Backwards, as the last rows that `give_half_to` has worked on are still in the cache.
  for (int stage = stage_count_ - 1; !other.empty(); --stage) {
    Stage& source = other.about(stage);
    if (!source.is_used) continue;
    book_addition(stage, source, pour_row(other.row(stage), ceiling_, stride_, row(stage)));
    source = {};
    --other.used_;
  }
  other.fullest_ = 0;
}

void PacketPlane::give_half_to(PacketPlane& other) {
  if (empty()) return;
  other.take_memory();
  for (int stage = 0; stage < stage_count_; ++stage) {
    Stage& known = about(stage);
    if (!known.is_used) continue;
    const auto [rest, fullest] = halve_row(stride_, row(stage), other.row(stage));
    const std::int64_t given = (known.electrons - rest) / 2;
    Stage& half = other.about(stage) = known;
    known.electrons -= half.electrons = given;
    if (given != 0) half.from.harms = known.from.harms |= Provenance::cut;
    other.fullest_ = std::max(other.fullest_, fullest);
  }
  other.used_ = used_;
}

PacketPlane::Stage PacketPlane::shift_out(std::span<int> packets) {
  Stage leaving;
  if (line_) {
    packets[0] = std::exchange(*row(0), 0);
    if (line_->first == 0) leaving = {true, packets[0], line_->loss_mark};
    advance_line(1);
    return leaving;
  }
  if (!empty() && about(0).is_used) {
    leaving = std::exchange(about(0), {});
    if (--used_ == 0) fullest_ = 0;
  }
  // A horizontal register comes here for every pixel, and one packet is not worth a call.
  if (width_ == 1) {
    packets[0] = leaving.is_used ? std::exchange(*row(0), 0) : 0;
  } else if (leaving.is_used) {
    std::copy_n(row(0), width_, packets.data());
    std::fill_n(row(0), width_, 0);
  } else {
    std::ranges::fill(packets, 0);
  }
  first_ = slot_of(1);
  return leaving;
}

void PacketPlane::shift_out_stages(std::span<int> packets) {
  while (!packets.empty() && !empty()) {
    const int count =
        line_ ? static_cast<int>(std::min<std::size_t>(packets.size(), line_->end)) : 1;
    if (line_) {
      for_stretches(0, count, [&](int* held, int done, int length) {
        std::copy_n(held, length, &packets[done]);
        std::fill_n(held, length, 0);
      });
      advance_line(count);
    } else {
      shift_out(packets.first(1));
    }
    packets = packets.subspan(count);
  }
  std::ranges::fill(packets, 0);
}

void PacketPlane::shift_back() {
  lost_ += empty_stage(stage_count_ - 1);
  first_ = slot_of(stage_count_ - 1);
}

/// Books a row's new `total`, for which charge has come from the row of `source`, or has left.
void PacketPlane::rebook(int stage, std::int64_t total, const Stage& source,
                         Provenance::Harm harm) {
  Stage& known = about(stage);
  if (!known.is_used && total == 0) return;
  if (!std::exchange(known.is_used, true)) ++used_, known.loss_mark = source.loss_mark;
  if (std::exchange(known.electrons, total) != total) known.from.harms |= harm;
}

void PacketPlane::level_out() {
  if (empty()) return;
  std::vector<std::int64_t> totals(stride_);
  Stage source;
  for (int stage = 0; stage < stage_count_; ++stage) {
    if (!about(stage).is_used) continue;
    source = about(stage);
    add_to_totals(row(stage), stride_, totals.data());
  }
  std::vector<int> shares(stride_), remainders(stride_);
  for (int x = 0; x < width_; ++x) {
    const std::int64_t share = totals[x] / stage_count_ - (totals[x] % stage_count_ < 0 ? 1 : 0);
    shares[x] = static_cast<int>(share);
    remainders[x] = static_cast<int>(totals[x] - share * stage_count_);
  }
  const std::int64_t least_total = sum_row(shares.data(), width_);
  for (int stage = 0; stage < stage_count_; ++stage) {
    const std::int64_t total =
        least_total + deal_row(shares.data(), remainders.data(), stage, stride_, row(stage));
    rebook(stage, total, source, Provenance::levelled);
    if (total > 0) about(stage).from.harms |= Provenance::levelled;
  }
}

// Half of the excess runs away from the output, and then the other half towards it.
void PacketPlane::bloom(int capacity) {
  if (!may_exceed(capacity)) return;
  std::vector<int> carried(width_);
  Stage source;
  for (const bool away : {true, false}) {
    std::ranges::fill(carried, 0);
    for (int n = 0; n < stage_count_; ++n) {
      const int stage = away ? n : stage_count_ - 1 - n;
      if (about(stage).is_used) source = about(stage);
      const std::int64_t total =
          spill_row(capacity, away ? 1 : 0, width_, row(stage), carried.data());
      if (total < 0) continue;
      lost_ += about(stage).electrons - total;
      rebook(stage, total, source, Provenance::overflowed);
    }
  }
  fullest_ = capacity;
}

std::int64_t PacketPlane::drain() {
  std::int64_t drained = 0;
  for (int stage = 0; !empty(); ++stage) drained += empty_stage(stage);
  return drained;
}

}  // namespace camsim::imaging
