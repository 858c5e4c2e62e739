#include "sim/base/words.hpp"

#include <algorithm>

#include "sim/base/error.hpp"

namespace camsim {
namespace {

/// In blocks whose sums fit a byte, which the compiler turns into vector code.
std::size_t count_newlines(const char* at, const char* end) {
  std::size_t count = 0;
  for (; end - at >= 128; at += 128) {
    unsigned char in_block = 0;
    for (int n = 0; n < 128; ++n) in_block += at[n] == '\n' ? 1 : 0;
    count += in_block;
  }
  return count + std::count(at, end, '\n');
}

}  // namespace

std::size_t Words::line() const { return lines_before_ + count_newlines(buffer_.data(), at_) + 1; }

bool Words::refill() {
  lines_before_ += count_newlines(buffer_.data(), end_);
  buffer_.erase(0, end_ - buffer_.data());
  // If the read fails, `line` must still find these in the buffer.
  buffer_.reserve(buffer_.size() + 2 * longest_word);
  at_ = end_ = buffer_.data();
  if (!file_.read(buffer_, longest_word) && !buffer_.empty()) {
    buffer_ += ' ';
    unterminated_ = true;
  }
  at_ = buffer_.data();
  end_ = at_ + buffer_.size();
  while (end_ != at_ && !is_blank(end_[-1])) --end_;
  // Only the first word can have begun in an earlier read, and so be too long.
  const auto first_blank = std::ranges::find_if(buffer_, is_blank);
  if (static_cast<std::size_t>(first_blank - buffer_.begin()) > longest_word) {
    fail("a word is longer than {} characters", longest_word);
  }
  // NUL counts as a blank, so an endless run of them would never be refused.
  if (buffer_.find('\0') != std::string::npos) fail("it holds NUL bytes, and so is not text");
  return !buffer_.empty();
}

}  // namespace camsim
