#include "models/mcb100/count_watch.hpp"

#include <fmt/core.h>

#include "models/mcb100/hardware.hpp"
#include "models/mcb100/packets.hpp"
#include "models/mcb100/rules.hpp"

namespace camsim::mcb100 {
namespace {

constexpr int uncounted_header = 2;
constexpr Time byte_time = Clock({baud}).time_of(10);

}  // namespace

void CountWatch::follow(const Bytes& packet, Time now) {
  *this = {};
  packet_ = packet;
  last_byte_ = now;
}

void CountWatch::byte_begins(Time now) {
  if (now - last_byte_ > byte_time * 3 / 2) unbroken_ = false;
  last_byte_ = now;
}

void CountWatch::take(Byte byte, Byte reply, Time now) {
  if (awaits_retry_) {
    if (byte != strays_.front()) report();
    *this = {};
  }
  last_byte_ = now;
  if (packet_.empty()) return;
  if (strays_.empty()) flagged_ = reply == 1;
  strays_.push_back(byte);
  // A host that waits for each reply gives itself away only if the strays fill the category.
  const int category = packet_[1];
  const auto fits = [&](int size) {
    const auto missing = size + uncounted_header - std::ssize(packet_);
    return missing >= std::ssize(strays_) && missing <= uncounted_header;
  };
  if (std::ssize(strays_) > uncounted_header ||
      !(unbroken_ || fits(category_sizes[category]) || fits(buffer_part(category).size))) {
    *this = {};
  }
}

bool CountWatch::judge(Time now, Time retry_timeout) {
  const Time silence = now - last_byte_;
  if (awaits_retry_ && silence >= retry_timeout) report();
  if (packet_.empty() || awaits_retry_) return false;
  // What may be the start of a packet gets a field to go on.
  const bool plainly_strays =
      unbroken_ && undecided() && !flagged_ && strays_.front() != packet_.front();
  if (silence < (plainly_strays ? 3 * byte_time : raster.fields(1))) return false;
  if (!undecided()) {
    *this = {};
    return false;
  }
  awaits_retry_ = flagged_;
  if (!awaits_retry_) report();
  return true;
}

void CountWatch::report() {
  Bytes whole = packet_;
  whole.insert(whole.end(), strays_.begin(), strays_.end());
  report_misuse(rule::count_too_small, whole,
                fmt::format("the length byte is {} short: it says {}, and {} bytes came",
                            strays_.size() == 1 ? "one" : "two", whole.front(), whole.size()));
  *this = {};
}

}  // namespace camsim::mcb100
