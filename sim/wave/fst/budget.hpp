// What one file may cost. Each size that the file states is charged here before it is acted on.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "sim/base/error.hpp"
#include "sim/base/files.hpp"

namespace camsim::wave::fst {

/// For a name, or the value of a string.
inline constexpr std::size_t longest_text = 1 << 17;

/// Its bytes start out unset, so a size that proves false has cost no real memory.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size)
      : bytes_(std::make_unique_for_overwrite<char[]>(size)), size_(size) {}

  std::span<char> room() { return {bytes_.get(), size_}; }
  std::string_view view() const { return {bytes_.get(), size_}; }

 private:
  std::unique_ptr<char[]> bytes_;
  std::size_t size_ = 0;
};

class Budget {
 public:
  /// What is held stays below it, so every size fits in 32 bits.
  static constexpr std::uint64_t most_memory = std::uint64_t{4} << 30;

  explicit Budget(std::uint64_t file_size)
      : most_unpacked_(InputFile::most_unpacked(file_size)),
        most_work_((std::uint64_t{512} << 20) + (file_size << 16)) {}

  /// For the wrapper's content, and for the hierarchy.
  void check_unpacked(std::uint64_t size) const {
    if (size > most_unpacked_)
      fail("the FST file unpacks to more than the limit of {} bytes", most_unpacked_);
  }

  /// For bytes that have to be gone through. This bounds the time, and needs no clock.
  void spend(std::uint64_t size) {
    if (size > most_work_ - work_)
      fail("the FST file's changes unpack to more than the limit of {} bytes", most_work_);
    work_ += size;
  }

  /// For memory, until `release`.
  void hold(std::uint64_t size) {
    if (size >= most_memory - held_)
      fail("a block of the FST file needs more memory than the limit of {} bytes", most_memory);
    held_ += size;
  }
  void release() { held_ = 0; }

  Buffer allocate(std::uint64_t size) {
    hold(size);
    return Buffer(size);
  }

 private:
  std::uint64_t most_unpacked_;
  std::uint64_t most_work_;
  std::uint64_t work_ = 0;
  std::uint64_t held_ = 0;
};

}  // namespace camsim::wave::fst
