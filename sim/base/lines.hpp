#pragma once

#include "sim/base/files.hpp"

namespace camsim {

/// A text file line by line, in bounded memory.
class Lines {
 public:
  static constexpr std::size_t longest = 1 << 20;

  explicit Lines(const Path& path) : file_(path, InputFile::Content::text_or_gzip) {}

  /// The next line that is not blank, trimmed; empty at the end. Valid until the next call.
  std::string_view next();

  /// The number of the line just read, from 1.
  std::size_t number() const { return number_; }
  /// "FILE:LINE" of the line just read.
  std::string where() const;
  /// Whether the line just read ran into the end of the file, with no newline after it.
  bool cut_off() const { return at_ > buffer_.size(); }
  double progress() const { return file_.progress(); }

 private:
  InputFile file_;
  std::string buffer_;
  std::size_t at_ = 0;
  std::size_t number_ = 0;
};

}  // namespace camsim
