#include "models/mcb100/link.hpp"

#include <fmt/core.h>

#include <utility>

#include "models/common/traffic.hpp"
#include "models/mcb100/decoding.hpp"
#include "models/mcb100/hardware.hpp"
#include "models/mcb100/packets.hpp"
#include "models/mcb100/rules.hpp"

namespace camsim::mcb100 {
namespace {

constexpr int header_size = 2;

bool is_category(int number) { return number >= 1 && number <= last_category; }

}  // namespace

Link::Link(Source source, Constants& constants)
    : source_(std::move(source)),
      timeout_(raster.fields(constants.assume("serial.timeout", 15, 1, 600,
                                              "fields of silence that end an unfinished packet"))),
      old_(constants) {}

void Link::reset() {
  if (buffer_ && traffic_is_heard()) {
    announce({.command = fmt::format("CAT{}", buffer_->category),
              .request = as_sent(*buffer_),
              .reply = buffer_->reply,
              .refused = true,
              .held_by = "POWER",
              .remark = "it is lost, because the power went"});
  }
  listening_ = false;
  count_watch_ = {};
  incoming_.clear();
  offered_.reset();
  buffer_.reset();
  quiet_until_ = {};
}

Byte Link::offer(Time now) {
  follow_silence(now);
  count_watch_.byte_begins(now);
  last_byte_ = now;
  const int position = static_cast<int>(incoming_.size()) + 1;
  Byte reply = 0;
  if (position == 1) {
    open_packet(now);
    reply = ignoring_ ? 1 : 0;
  } else if (position > header_size && !ignoring_ && is_category(incoming_[1])) {
    const Concerning subject(incoming_);
    reply = source_(incoming_[1], position - header_size);
  }
  offered_ = reply;
  return reply;
}

Byte Link::exchange(Byte byte, bool framed, Time now) {
  const Byte reply = offered_ ? *offered_ : offer(now);
  offered_.reset();
  last_byte_ = now;
  incoming_.push_back(byte);
  outgoing_.push_back(reply);
  count_watch_.take(byte, reply, now);
  const Bytes so_far = incoming_;
  const Concerning subject(so_far);
  if (so_far.size() == 1 && opening_ == Opening::power_on)
    report_misuse(rule::not_listening, "a packet sent during power-on is ignored");
  if (!framed) {
    report_misuse(rule::framing, "a byte had no stop bit, and its packet is ignored");
    ignoring_ = true;
  }
  if (so_far.size() >= so_far.front()) end_packet(now);
  return reply;
}

void Link::open_packet(Time now) {
  outgoing_.clear();
  explained_ = false;
  opening_ = now < quiet_until_ ? Opening::early : Opening::clear;
  if (full()) opening_ = Opening::buffer_full;
  if (!listening_) opening_ = Opening::power_on;
  ignoring_ = !listening_ || full();
}

void Link::end_packet(Time now) {
  const Bytes bytes = std::exchange(incoming_, {});
  if (bytes.size() < header_size) {
    if (opening_ != Opening::power_on && !count_watch_.undecided())
      report_misuse(rule::packet_too_short,
                    fmt::format("a count of {} leaves no category", bytes[0]));
    return;
  }
  const int category = bytes[1];
  if (is_category(category)) {
    count_watch_ = {};
    check_interval(category);
  }
  if (opening_ == Opening::buffer_full) turn_away(bytes);
  if (!is_category(category) && (!ignoring_ || opening_ == Opening::buffer_full) &&
      !count_watch_.undecided())
    report_misuse(rule::no_category, fmt::format("there is no category {:02X}h", category));
  if (ignoring_ || !is_category(category)) return;
  buffer_ = Packet{category, {bytes.begin() + header_size, bytes.end()}, outgoing_};
  quiet_until_ = now + raster.fields(1);
  count_watch_.follow(bytes, now);
}

/// Section 10-5-5 asks for the interval only between different categories.
void Link::check_interval(int category) {
  const int last = std::exchange(last_category_, category);
  if (category == last || (opening_ != Opening::early && opening_ != Opening::buffer_full)) return;
  report_misuse(rule::packets_too_close,
                fmt::format("CAT{} came less than a field after CAT{}, and {}", category, last,
                            opening_ == Opening::early ? "got through by luck"
                                                       : "is ignored: the buffer was still full"));
}

void Link::turn_away(const Bytes& packet) const {
  if (traffic_is_heard()) announce(decode_turned_away(packet, outgoing_));
}

void Link::follow_silence(Time now) {
  if (count_watch_.judge(now, timeout_)) explained_ = true;
  // A host that has read the flag need not send the rest of its packet.
  if (!old_.packet_outlasts_flag && opening_ == Opening::buffer_full && incoming_.size() == 1 &&
      !offered_ && now - last_byte_ >= raster.fields(1)) {
    turn_away(std::exchange(incoming_, {}));
  }
}

std::optional<Packet> Link::collect(Time now) {
  follow_silence(now);
  if (in_packet() && now - last_byte_ >= timeout_) {
    if (opening_ == Opening::buffer_full) {
      turn_away(incoming_);
    } else if (!explained_) {
      report_misuse(rule::packet_too_short, incoming_,
                    fmt::format("a packet stopped after {} of its {} bytes, and is ignored",
                                incoming_.size(), incoming_.front()));
    }
    incoming_.clear();
  }
  return std::exchange(buffer_, std::nullopt);
}

}  // namespace camsim::mcb100
