#pragma once

#include <string>
#include <vector>

#include "sim/wave/fst/budget.hpp"
#include "sim/wave/fst/cursor.hpp"
#include "sim/wave/fst/hierarchy.hpp"

namespace camsim::wave::fst {

/// A handle's new value: a digit for each bit, the bytes of a real, or a text.
struct Record {
  std::uint32_t handle;
  std::string_view value;
};

/// A stretch of time. The file has a table of its moments, and for each handle a chain of changes.
/// This unpacks the wanted chains, and merges them in the order of time.
class Block {
 public:
  /// `content` is the section after its length. `handles` must outlast the block.
  Block(SectionType type, Buffer content, std::span<const Handle> handles,
        const std::vector<bool>& wanted, Budget& budget);

  std::uint64_t begin() const { return begin_; }
  std::uint64_t end() const { return end_; }
  /// From 0 to 1.
  double progress() const { return static_cast<double>(next_moment_) / (due_.size() + 1.0); }

  /// If time passes before the first moment, this puts a moment at `begin` in front of it. Its
  /// records are the *frame*, the values that the block starts with. Only a file's first block
  /// needs that.
  void start_with_frame(const std::vector<bool>& wanted, Budget& budget);

  /// Goes on to the next moment, once `next_record` has given all of this one. False at the end.
  bool next_moment();
  std::uint64_t time() const { return time_; }
  /// False if this moment has no more. The value lasts until the next call.
  bool next_record(Record& record);

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Chain {
    Cursor rest;
    std::uint32_t handle;
    std::uint32_t length;
    std::uint32_t next_due = none;  ///< Another chain whose next change is at the same moment.
    std::uint8_t code = 0;          ///< The low bits of the next change's first number.
  };

  void take_times(Cursor& content, Budget& budget);
  void unpack_chains(SectionType type, Cursor content, const std::vector<bool>& wanted,
                     Budget& budget);
  void schedule(std::uint32_t index, std::size_t moment);
  std::string_view take_value(Chain& chain);

  Buffer content_;
  std::span<const Handle> handles_;
  std::uint64_t begin_ = 0;
  std::uint64_t end_ = 0;

  std::string_view packed_frame_;
  std::uint64_t frame_size_ = 0;
  std::uint64_t handles_in_frame_ = 0;
  Buffer frame_;
  std::vector<Record> frame_records_;
  bool frame_is_next_ = false;

  Buffer time_table_;
  Cursor steps_{{}, ""};
  std::uint64_t table_time_ = 0;
  std::uint64_t time_ = 0;
  std::size_t next_moment_ = 0;

  Buffer unpacked_chains_;
  std::vector<Chain> chains_;
  std::vector<std::uint32_t> due_;  // For each moment, the first chain that changes then.
  std::string digits_;
};

}  // namespace camsim::wave::fst
