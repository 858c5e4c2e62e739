#include "models/cxd4103/microcomputer_port.hpp"

#include <fmt/core.h>

#include <optional>
#include <utility>

#include "models/cxd4103/rules.hpp"

namespace camsim::cxd4103 {
namespace {

constexpr std::string_view during_vd = "ran into the two lines after VD";

}  // namespace

MicrocomputerPort::MicrocomputerPort(const sc_module_name& name) : Module(name) {
  on("follow_select", {XCS}, [this] {
    if (selected_) XCS.read() ? end_packet() : begin_packet();
  });
  on("follow_clock", {SCK}, [this] {
    if (selected_ && !XCS.read()) follow_clock();
  });
}

void MicrocomputerPort::fall_silent() {
  listening_ = false;
  packet_.reset();
  reply_.clear();
  refusal_ = "was cut by a reset";
  SO.write(true);  // RS-232C may have the pin next, and rests high.
}

void MicrocomputerPort::prohibit_until(Time end) {
  prohibited_until_ = end;
  if (refusal_.empty()) refusal_ = during_vd;
}

void MicrocomputerPort::describe(const Exchange& exchange) {
  Exchange waiting = exchange;
  waiting.held_by = "SCK";
  waiting.remark = "the reply waits for the next packet to clock it out";
  announce(waiting);
}

void MicrocomputerPort::answer(ByteView reply) {
  reply_.assign(reply.begin(), reply.end());
  packet_.reset();
}

void MicrocomputerPort::begin_packet() {
  if (!SCK.read()) report_misuse(rule::sck_idle, "XCS fell while SCK was low");
  received_.clear();
  bits_ = 0;
  too_fast_ = false;
  refusal_ = !listening_                 ? "came before the chip was ready"
             : packet_                   ? "came while the last one was being carried out"
             : now() < prohibited_until_ ? during_vd
                                         : "";
}

void MicrocomputerPort::follow_clock() {
  constexpr Time shortest_cycle = 2500ns;
  const std::size_t byte = bits_ / 8;
  const std::size_t bit = bits_ % 8;
  if (!SCK.read())
    return SO.write(refusal_.empty() && byte < reply_.size() && (reply_[byte] >> bit & 1) != 0);

  const Time cycle = now() - std::exchange(last_rise_, now());
  if (bits_++ > 0 && cycle < (bit == 0 ? 2 : 1) * shortest_cycle &&
      !std::exchange(too_fast_, true)) {
    report_misuse(rule::sck_rate, fmt::format("SCK rose {} after its last rise", to_string(cycle)));
  }
  if (byte > longest_packet) return;
  received_.resize(byte + 1);
  received_[byte] |= (SI.read() ? 1 : 0) << bit;
}

void MicrocomputerPort::end_packet() {
  if (received_.empty()) return;
  const Concerning subject(received_);
  if (!refusal_.empty())
    return report_misuse(rule::prohibited_period,
                         fmt::format("{} {}", to_hex(received_), refusal_));
  // A first byte of 00 only fetches the reply. What follows a packet's own length is padding.
  if (received_[0] == 0 || !fits_in_a_packet(received_.size())) return;
  packet_ = {received_,
             too_fast_ || bits_ % 8 != 0 ? std::optional(Error::communication) : std::nullopt};
  if (received_[0] > received_.size() && !packet_->error) packet_->error = Error::length;
  packet_->bytes.resize(std::min<std::size_t>(received_[0], received_.size()));
  packet_arrived_.notify(sc_core::SC_ZERO_TIME);
}

}  // namespace camsim::cxd4103
