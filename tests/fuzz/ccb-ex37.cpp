// The CCB-EX37's packets, and the order of its answers.
#include <algorithm>
#include <functional>
#include <numeric>
#include <optional>
#include <utility>

#include "models/ccb_ex37/command_table.hpp"
#include "tests/fuzz/support/rigs.hpp"

namespace camsim::fuzz {
namespace {

Byte parity_of(ByteView bytes) {
  return std::accumulate(bytes.begin(), bytes.end(), Byte{0}, std::bit_xor<Byte>());
}

class CcbEx37Host {
 public:
  CcbEx37Host() { rig.power_on(); }

  void act(Case& input) {
    enum { raw, packet, damaged, silence, fields, restart, deafen, kinds };
    switch (input.byte() % kinds) {
      case raw:
        for (const Byte byte : input.counted()) send(byte);
        break;
      case packet: {
        const Byte command = input.byte();
        const Byte function = input.byte();
        send(command, function, input.counted());
        wait(1);
        break;
      }
      case damaged:
        send(input.byte(), false);
        break;
      case silence:
        fall_silent();
        break;
      case fields: {
        const int count = input.byte() % 32 + 1;
        seen_ = made_up_field(input.byte());
        wait(count);
        break;
      }
      case restart:
        receiver_ = {};
        requests_.clear();
        owed_ = 0;
        unfinished_.clear();
        rig.power_on();
        break;
      default:
        rig.heard = !rig.heard;
    }
  }

  /// Whatever came before, the camera answers after a silence.
  void check_recovery() {
    fall_silent();
    send(ccb_ex37::RRQ_VER, 0, {});
    wait(1);
    require(last_.size() == 6 && last_[0] == 0xFA, "the port recovers after a silence", last_);
  }

  /// Every write ends, and then the camera keeps an ID.
  void check_writes(Draws draws) {
    while (!unfinished_.empty()) wait(1);
    Bytes id(8);
    for (Byte& letter : id) letter = draws.odd_byte() & 0x7F;
    send(ccb_ex37::WRQ_ID, 0, id);
    send(ccb_ex37::RRQ_ID, 0, {});
    wait(1);
    require(last_.size() == 12 && std::ranges::equal(ByteView(last_).subspan(3, 8), id),
            "the ID reads back", last_);
  }

  CcbEx37Rig rig;

 private:
  void send(Byte byte, bool framed = true) {
    if (auto request = receiver_.receive(byte, framed)) requests_.push_back(std::move(*request));
  }

  void send(Byte command, Byte function, ByteView data) {
    Bytes bytes{command, function, static_cast<Byte>(data.size())};
    for (const Byte byte : data) bytes.push_back(byte);
    bytes.push_back(parity_of(bytes));
    for (const Byte byte : bytes) send(byte);
  }

  void fall_silent() {
    if (receiver_.in_packet()) requests_.push_back(receiver_.time_out());
    wait(1);
  }

  void wait(int fields) {
    for (int n = 0; n < fields; ++n) {
      owed_ += std::ssize(requests_);
      const Bytes answers = rig.field(seen_, std::exchange(requests_, {}));
      std::vector<Bytes> packets;
      for (ByteView rest = answers; !rest.empty(); rest = rest.subspan(last_.size())) {
        require(rest.size() >= 4 && rest.size() >= 4U + rest[2], "answers are whole", answers);
        last_.assign(rest.begin(), rest.begin() + 4 + rest[2]);
        packets.push_back(last_);
      }
      // What answers no request of this field comes first.
      Tick left = std::ssize(packets);
      for (const Bytes& packet : packets) follow_answer(packet, left-- <= owed_);
      require(owed_ == 0, "every request is answered in its field");
      require(unfinished_.empty() || rig.time - unfinished_.front() <= 10s,
              "DONE or PEND comes within 10 s");
    }
  }

  void follow_answer(const Bytes& answer, bool to_request) {
    enum : Byte { ack = 0xF8, nak, resp, pend, done };
    const Byte kind = answer[0];
    require(kind >= ack && kind <= done && answer[1] == 0 && parity_of(answer) == 0,
            "an answer has its header and checksum", answer);
    require(kind == nak ? answer[2] == 1 && answer[3] >= 0x20 && answer[3] <= 0x26
                        : (answer[2] > 0) == (kind == resp),
            "an answer has the data of its kind", answer);
    if (to_request) {
      --owed_;
      require(kind != done, "DONE answers no request");
      if (kind != ack && kind != pend) return;
      require(unfinished_.size() == (kind == ack ? 0 : 1),
              "the first write gets ACK, and the second PEND");
      return unfinished_.push_back(rig.time);
    }
    require(!unfinished_.empty() && kind != ack && kind != resp,
            "only a write's end, or PEND, comes unasked", answer);
    if (kind == pend) {
      std::ranges::fill(unfinished_, rig.time);
    } else {
      unfinished_.erase(unfinished_.begin());
    }
  }

  ccb_ex37::PacketReceiver receiver_;
  std::vector<ccb_ex37::Packet> requests_;
  imaging::FieldStatistics seen_ = made_up_field(0x1C);
  Bytes last_;
  Tick owed_ = 0;
  std::vector<Time> unfinished_;  // When T2 began for each write that still lacks its DONE.
};

}  // namespace

void fuzz_ccb_ex37(Case& input) {
  CcbEx37Host host;
  while (!input.ended()) host.act(input);
  host.check_recovery();
  if (input.one_in(16)) host.check_writes(input.draws());
  if (input.one_in(512)) host.rig.film(input.draws());
}

}  // namespace camsim::fuzz
