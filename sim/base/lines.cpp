#include "sim/base/lines.hpp"

#include <algorithm>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim {

std::string_view Lines::next() {
  while (!cut_off()) {
    std::size_t end = buffer_.find('\n', at_);
    if (end == std::string::npos) {
      buffer_.erase(0, std::exchange(at_, 0));
      // With no LF in sight, a CR that is not the last character ends its line alone.
      if (!buffer_.empty() && buffer_.find('\r') < buffer_.size() - 1) {
        std::ranges::replace(buffer_, '\r', '\n');
        continue;
      }
      if (buffer_.size() <= longest + 1 && file_.read(buffer_, 1 << 16)) continue;
      end = buffer_.size();
    }
    std::string_view line = std::string_view(buffer_).substr(at_, end - at_);
    ++number_;
    if (line.size() > longest + (line.ends_with('\r') ? 1 : 0))
      fail("a line is longer than {} characters", longest);
    line = trim(line);
    at_ = end + 1;
    if (!line.empty()) return line;
  }
  return {};
}

std::string Lines::where() const { return fmt::format("{}:{}", file_.path().string(), number_); }

}  // namespace camsim
