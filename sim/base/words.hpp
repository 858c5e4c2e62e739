// A text file as blank-separated words, in bounded memory.
#pragma once

#include <string>

#include "sim/base/files.hpp"

namespace camsim {

class Words {
 public:
  static constexpr std::size_t longest_word = 1 << 17;

  explicit Words(const Path& path) : file_(path, InputFile::Content::text_or_gzip) {}

  /// The next word; empty at the end of the file. Valid until the next call.
  std::string_view next() {
    for (;;) {
      while (at_ != end_ && is_blank(*at_)) ++at_;
      if (at_ != end_) break;
      if (!refill()) return {};
    }
    const char* start = at_;
    while (!is_blank(*at_)) ++at_;  // `refill` leaves a blank at the end.
    return {start, static_cast<std::size_t>(at_ - start)};
  }

  /// The unread words that are in memory, for a caller that scans them itself. The text is empty,
  /// or ends in a blank.
  std::string_view at_hand() const { return {at_, end_}; }
  /// Counts as read all that comes before `at`, which points into `at_hand()`.
  void skip_to(const char* at) { at_ = at; }
  static bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }

  /// Whether the word just read ran into the end of the file, with no newline after it.
  bool cut_off() const { return unterminated_ && at_ + 1 == end_; }

  /// The line number of the word just read. Slow, and meant for errors.
  std::size_t line() const;
  double progress() const { return file_.progress(); }

 private:
  bool refill();

  InputFile file_;
  std::string buffer_;
  const char* at_ = buffer_.data();
  const char* end_ = at_;
  std::size_t lines_before_ = 0;
  bool unterminated_ = false;
};

}  // namespace camsim
