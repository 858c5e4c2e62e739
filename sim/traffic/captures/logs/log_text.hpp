// A text file whose first lines can be looked at before it is read.
#pragma once

#include <vector>

#include "sim/base/lines.hpp"

namespace camsim::traffic {

class LogText {
 public:
  struct Line {
    std::size_t number;
    std::string text;
  };

  explicit LogText(const Path& path);

  /// The first few thousand lines that are not blank; of a VCD only the first few.
  const std::vector<Line>& head() const { return head_; }
  bool is_vcd() const { return is_vcd_; }

  /// The next line that is not blank, from the first on, trimmed; empty at the end.
  std::string_view next();
  std::size_t number() const;
  const Path& path() const { return path_; }

 private:
  std::string_view read_line();

  Path path_;
  Lines lines_;
  std::vector<Line> head_;
  std::size_t given_ = 0;
  bool is_vcd_ = false;
};

}  // namespace camsim::traffic
