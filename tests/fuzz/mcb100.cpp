// The MCB100's full-duplex packets, and the EEPROM commands that they carry.
#include "models/mcb100/packets.hpp"
#include "tests/fuzz/support/rigs.hpp"

namespace camsim::fuzz {
namespace {

class Mcb100Host {
 public:
  Mcb100Host() { rig.power_on(); }

  void act(Case& input) {
    enum { raw, packet, damaged, fields, restart, prohibit, scribble, straddle, kinds };
    switch (input.byte() % kinds) {
      case raw:
        for (const Byte byte : input.counted()) exchange(byte);
        break;
      case packet:
        ask(input.counted());
        break;
      case damaged:
        exchange(input.byte(), false);
        break;
      case fields: {
        const int count = input.byte() % 16 + 1;
        seen_ = made_up_field(input.byte());
        wait(count);
        break;
      }
      case restart:
        rig.controller.reset();
        break;
      case prohibit:
        prohibited_ = !prohibited_;
        break;
      case straddle:  // A field begins in the middle of a byte.
        rig.controller.offer(prohibited_, rig.time);
        wait(1);
        rig.controller.exchange(input.byte(), true, prohibited_, rig.time);
        break;
      default:
        write_everywhere(Draws(input.byte()));
    }
  }

  /// Whatever came before, the module takes a packet after a silence, and gives it out again.
  void check_recovery(Draws draws) {
    constexpr Byte category = 2;  // Which the firmware leaves alone.
    prohibited_ = false;
    wait(16);
    const Bytes body = any_body(category, draws);
    const Bytes first = ask(body);
    require(first[0] == 0, "the port recovers after a silence", first);
    const Bytes second = ask(body);
    for (int n = 1; n < std::ssize(body); ++n) {
      const Byte kept = read_write_bits(rig.controller.parameters(), mcb100::at(category, n));
      require(((second[n + 1] ^ body[n]) & kept) == 0, "a category reads back", second);
    }
  }

  Mcb100Rig rig;

 private:
  Byte exchange(Byte byte, bool framed = true) {
    const mcb100::Link& link = rig.controller.link();
    const bool first = !link.in_packet();
    const bool turned_away = link.full() || !link.listening();
    rig.time += 1ms;
    const Byte reply = rig.controller.exchange(byte, framed, prohibited_, rig.time);
    require(!first || reply == (turned_away ? 1 : 0), "the first byte is the buffer-full flag");
    return reply;
  }

  /// With its count before it, and a field after it.
  Bytes ask(ByteView body) {
    Bytes reply{exchange(static_cast<Byte>(body.size() + 1))};
    for (const Byte byte : body) reply.push_back(exchange(byte));
    wait(1);
    return reply;
  }

  void wait(int fields) {
    for (int n = 0; n < fields; ++n) rig.field(seen_);
  }

  static Bytes any_body(Byte category, Draws& draws) {
    Bytes body{category};
    for (int n = 0; n < mcb100::category_sizes[category]; ++n) body.push_back(draws.odd_byte());
    return body;
  }

  void write_everywhere(Draws draws) {
    for (Byte category = 1; category <= mcb100::last_category; ++category) {
      if (draws.below(3) != 0) ask(any_body(category, draws));
    }
  }

  imaging::FieldStatistics seen_ = made_up_field(0x1C);
  bool prohibited_ = false;
};

}  // namespace

void fuzz_mcb100(Case& input) {
  Mcb100Host host;
  while (!input.ended()) host.act(input);
  if (input.one_in(128)) host.rig.film(input.draws());
  host.check_recovery(input.draws());
}

}  // namespace camsim::fuzz
