#pragma once

#include <fstream>

#include "sim/wave/fst/budget.hpp"

struct z_stream_s;

namespace camsim::wave::fst {

/// The bytes of a file, or of the file inside its gzip wrapper. That is unpacked as it is read and
/// never stored, so to go back in it is to start again.
class Source {
 public:
  /// `file` is open, and has `size` bytes.
  Source(std::ifstream file, std::uint64_t size, const Budget& budget);

  std::uint64_t size() const { return size_; }
  /// Fills `room`, or fails.
  void read(std::uint64_t offset, std::span<char> room);
  /// Fails unless a wrapper ends where it says, with the right checksum.
  void check_end();

 private:
  void read_file(std::uint64_t offset, std::span<char> room);
  void open_wrapper(const Budget& budget);
  void rewind_wrapper();
  std::size_t inflate_some(std::span<char> room);

  std::ifstream file_;
  std::uint64_t file_size_;
  std::uint64_t size_;

  std::shared_ptr<z_stream_s> wrapper_;
  Buffer input_;
  Buffer passed_over_;
  std::uint64_t input_offset_ = 0;
  std::uint64_t output_offset_ = 0;
  bool member_ended_ = false;
};

}  // namespace camsim::wave::fst
