#include "models/mcb100/count_watch.hpp"

#include <fmt/core.h>

#include <utility>

#include "models/common/rules.hpp"
#include "models/mcb100/hardware.hpp"
#include "models/mcb100/packets.hpp"

namespace camsim::mcb100 {
namespace {

const ListedRule count_too_small{"mcb100.count-too-small",
                                 "count the first byte itself and the category too"};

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

void CountWatch::take(Byte byte, Time now) {
  last_byte_ = now;
  if (packet_.empty()) return;
  strays_.push_back(byte);
  // A host that waits for each reply gives itself away only if the strays fill the category.
  const int category = packet_[1];
  const auto fits = [&](int size) {
    const auto missing = size + uncounted_header - std::ssize(packet_);
    return missing >= std::ssize(strays_) && missing <= uncounted_header;
  };
  const bool sent_again = strays_.front() == packet_.front();
  if (sent_again || std::ssize(strays_) > uncounted_header ||
      !(unbroken_ || fits(category_sizes[category]) || fits(buffer_part(category).size))) {
    *this = {};
  }
}

bool CountWatch::judge(Time now) {
  if (packet_.empty() ||
      now - last_byte_ < (unbroken_ && undecided() ? 3 * byte_time : raster.fields(1)))
    return false;
  CountWatch seen = std::exchange(*this, {});
  if (!seen.undecided()) return false;
  seen.packet_.insert(seen.packet_.end(), seen.strays_.begin(), seen.strays_.end());
  report_misuse(count_too_small, seen.packet_,
                fmt::format("the length byte is {} short: it says {}, and {} bytes came",
                            seen.strays_.size() == 1 ? "one" : "two", seen.packet_.front(),
                            seen.packet_.size()));
  return true;
}

}  // namespace camsim::mcb100
