#include "sim/wave/fst/block.hpp"

#include "sim/base/stop.hpp"
#include "sim/wave/fst/chain_index.hpp"
#include "sim/wave/fst/unpack.hpp"

namespace camsim::wave::fst {
namespace {

constexpr const char* chain_part = "a variable's list of changes";
constexpr const char* frame_part = "the table of first values";
constexpr const char* times_part = "a table of times";

/// A chain starts with its unpacked size, or with 0 if it is not packed.
struct StoredChain {
  explicit StoredChain(std::string_view stored) {
    Cursor chain(stored, chain_part);
    const std::uint64_t stated = chain.varint();
    bytes = chain.rest();
    check_ratio(bytes.size(), stated, chain_part);
    is_packed = stated != 0;
    size = is_packed ? stated : bytes.size();
  }

  std::string_view bytes;
  std::uint64_t size;
  bool is_packed;
};

}  // namespace

// The frame and the chains are found from the block's start, the times and the index from its end.
Block::Block(SectionType type, Buffer content, std::span<const Handle> handles,
             const std::vector<bool>& wanted, Budget& budget)
    : content_(std::move(content)), handles_(handles) {
  Cursor rest(content_.view(), "a block");
  begin_ = rest.uint64();
  end_ = rest.uint64();
  rest.uint64();  // The memory that its writer thinks a reader needs.
  frame_size_ = rest.varint();
  const std::uint64_t packed_frame_size = rest.varint();
  handles_in_frame_ = rest.varint();
  packed_frame_ = rest.bytes(packed_frame_size);
  take_times(rest, budget);
  unpack_chains(type, rest, wanted, budget);
}

void Block::take_times(Cursor& content, Budget& budget) {
  const std::uint64_t moments = content.last_uint64();
  const std::uint64_t packed_size = content.last_uint64();
  const std::uint64_t size = content.last_uint64();
  const std::string_view packed = content.last_bytes(packed_size);
  check_ratio(packed_size, size, times_part);
  if (moments > size) fail_damaged(times_part, "ends too soon");
  budget.hold(moments * sizeof(std::uint32_t));
  time_table_ = unpack_table(packed, size, budget, times_part);
  steps_ = Cursor(time_table_.view(), times_part);

  // The table may have no checksum, so no time is given out before all add up.
  Cursor steps = steps_;
  std::uint64_t time = 0;
  for (std::uint64_t n = 0; n < moments; ++n) {
    const std::uint64_t step = steps.varint();
    if (step > end_ - time) steps.refuse("goes backwards, or beyond its block");
    time += step;
  }
  if (!steps.at_end() || (moments > 0 && time != end_)) steps.refuse("ends before its block does");
  due_.assign(moments, none);
}

void Block::unpack_chains(SectionType type, Cursor content, const std::vector<bool>& wanted,
                          Budget& budget) {
  // Variables may be declared later than a block is written, so it may know fewer.
  const std::uint64_t handles = content.varint();
  if (handles > handles_.size()) content.refuse("has more variables than the hierarchy");
  budget.spend(handles);
  const std::string_view entries = content.last_bytes(content.last_uint64());
  const ChainIndex index(type, content.rest(), entries, handles);
  const auto packing = static_cast<Packing>(content.byte());

  // All is charged before anything is unpacked. A shared chain is held once, but read by each.
  std::vector<bool> is_needed(index.chains.size());
  std::uint64_t unpacked_size = 0;
  for (std::uint32_t handle = 0; handle < handles; ++handle) {
    const std::uint32_t n = index.chain_of[handle];
    if (n == ChainIndex::still || !wanted[handle]) continue;
    const StoredChain stored(index.chains[n]);
    budget.spend(stored.size);
    if (!is_needed[n] && stored.is_packed) unpacked_size += stored.size;
    is_needed[n] = true;
  }
  unpacked_chains_ = budget.allocate(unpacked_size);

  std::span<char> room = unpacked_chains_.room();
  std::vector<std::string_view> plain(index.chains.size());
  for (std::size_t n = 0; n < plain.size(); ++n) {
    if (!is_needed[n]) continue;
    throw_if_stopped();
    const StoredChain stored(index.chains[n]);
    plain[n] = stored.bytes;
    if (!stored.is_packed) continue;
    unpack_into(room.first(stored.size), packing, stored.bytes, chain_part);
    plain[n] = {room.data(), static_cast<std::size_t>(stored.size)};
    room = room.subspan(stored.size);
  }

  for (std::uint32_t handle = 0; handle < handles; ++handle) {
    const std::uint32_t n = index.chain_of[handle];
    if (n == ChainIndex::still || !wanted[handle]) continue;
    chains_.push_back({{plain[n], chain_part}, handle, handles_[handle].length});
    schedule(static_cast<std::uint32_t>(chains_.size() - 1), 0);
  }
}

void Block::start_with_frame(const std::vector<bool>& wanted, Budget& budget) {
  if (!due_.empty() && Cursor(steps_).varint() == begin_) return;
  if (handles_in_frame_ > handles_.size())
    fail_damaged(frame_part, "has more variables than the hierarchy");
  frame_ = unpack_table(packed_frame_, frame_size_, budget, frame_part);
  Cursor values(frame_.view(), frame_part);
  for (std::uint32_t handle = 0; handle < handles_in_frame_; ++handle) {
    const std::string_view value = values.bytes(handles_[handle].length);
    if (wanted[handle] && !value.empty()) frame_records_.push_back({handle, value});
  }
  if (!values.at_end()) values.refuse("is longer than its variables");
  frame_is_next_ = true;
}

bool Block::next_moment() {
  if (frame_is_next_) {
    frame_is_next_ = false;
    time_ = begin_;
    return true;
  }
  if (next_moment_ == due_.size()) return false;
  ++next_moment_;
  time_ = table_time_ += steps_.varint();
  return true;
}

bool Block::next_record(Record& record) {
  if (next_moment_ == 0) {
    if (frame_is_next_ || frame_records_.empty()) return false;
    record = frame_records_.back();
    frame_records_.pop_back();
    return true;
  }
  const std::size_t moment = next_moment_ - 1;
  const std::uint32_t index = due_[moment];
  if (index == none) return false;
  Chain& chain = chains_[index];
  due_[moment] = chain.next_due;
  record = {chain.handle, take_value(chain)};
  schedule(index, moment);
  return true;
}

// A change starts with a number. Its low bits say how the value is given, or for one bit are the
// value. The others count the moments since the chain's last change.
inline void Block::schedule(std::uint32_t index, std::size_t moment) {
  Chain& chain = chains_[index];
  if (chain.rest.at_end()) return;
  const std::uint64_t number = chain.rest.varint();
  const std::uint64_t gap = number >> (chain.length != 1 ? 1 : number % 2 == 0 ? 2 : 4);
  if (gap >= due_.size() - moment) chain.rest.refuse("goes beyond its block");
  chain.code = number & 0xF;
  chain.next_due = due_[moment + gap];
  due_[moment + gap] = index;
}

inline std::string_view Block::take_value(Chain& chain) {
  const bool is_binary = chain.code % 2 == 0;
  if (chain.length == 1) {
    return {is_binary ? &"01"[chain.code >> 1 & 1] : &other_digits[chain.code >> 1], 1};
  }
  if (chain.length == 0) {
    if (!is_binary) chain.rest.refuse("has a text in an unknown form");
    return chain.rest.bytes(chain.rest.varint());
  }
  if (!is_binary) return chain.rest.bytes(chain.length);
  const std::string_view bits = chain.rest.bytes((std::uint64_t{chain.length} + 7) / 8);
  if (digits_.size() < chain.length) digits_.resize(chain.length);
  char* const digits = digits_.data();
  for (std::uint32_t n = 0, count = chain.length; n < count; ++n)
    digits[n] = static_cast<char>('0' + (bits[n / 8] >> (7 - n % 8) & 1));
  return {digits, chain.length};
}

}  // namespace camsim::wave::fst
