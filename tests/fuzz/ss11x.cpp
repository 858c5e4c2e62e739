// The SS-11X's packets, through its serial port's receiver and its microcomputer port's pins.
#include <algorithm>
#include <optional>

#include "models/cxd4103/microcomputer_port.hpp"
#include "tests/fuzz/support/rigs.hpp"

namespace camsim::fuzz {
namespace {

/// The port is a module, and so lasts from case to case; `fall_silent` empties it.
class ClockedHost {
 public:
  static ClockedHost& fresh() {
    static ClockedHost& host = *new ClockedHost;
    host.port.fall_silent();
    host.port.listen({});
    pause(1ms);
    return host;
  }

  /// Returns the whole bytes that came back.
  Bytes clock(ByteView bytes, std::size_t bits, Time half_cycle = 1250ns) {
    Bytes back(bits / 8);
    drive(xcs_, false, half_cycle);
    for (std::size_t n = 0; n < bits; ++n) {
      si_.write((bytes[n / 8] >> n % 8 & 1) != 0);
      drive(sck_, false, n % 8 == 0 ? 3 * half_cycle : half_cycle);
      drive(sck_, true, half_cycle);
      if (n / 8 < back.size() && so_.read()) back[n / 8] |= 1 << n % 8;
    }
    drive(xcs_, true, half_cycle);
    return back;
  }

  static void pause(Time time) { sc_core::sc_start(to_kernel(time)); }

  cxd4103::MicrocomputerPort port{"port"};

 private:
  ClockedHost() {
    port.XCS(xcs_);
    port.SCK(sck_);
    port.SI(si_);
    port.SO(so_);
    port.set_selected(true);
  }

  static void drive(Wire& wire, bool level, Time time) {
    wire.write(level);
    pause(time);
  }

  Wire xcs_{"xcs", true}, sck_{"sck", true}, si_{"si", true}, so_{"so"};
};

class Ss11xHost {
 public:
  Ss11xHost() { rig.power_on(); }

  void act(Case& input) {
    enum { raw, packet, damaged, silence, fields, clocked, switches, restart, scribble, kinds };
    switch (input.byte() % kinds) {
      case raw:
        send(input.counted());
        break;
      case packet:
        ask(input.counted());
        break;
      case damaged:
        answer(receiver_.receive(input.byte(), true));
        break;
      case silence:
        fall_silent();
        break;
      case fields: {
        const int count = input.byte() % 8 + 1;
        const imaging::FieldStatistics seen = made_up_field(input.byte());
        for (int n = 0; n < count; ++n) rig.field(seen);
        break;
      }
      case clocked:
        clock_in(input);
        break;
      case switches:
        rig.ports = input.byte() << 8;
        rig.ports |= input.byte();
        break;
      case restart:
        receiver_ = {};
        rig.power_on();
        break;
      default:
        write_everywhere(Draws(input.byte()));
    }
  }

  /// Whatever came before, the chip answers after a silence, and keeps what it is given.
  void check_recovery(Draws draws) {
    using namespace cxd4103;
    fall_silent();
    const auto category = static_cast<Byte>(1 + draws.below(last_category));
    const auto byte = static_cast<Byte>(1 + draws.below(category_sizes[category]));
    const Byte value = draws.odd_byte();
    const Bytes echo = ask(Bytes{Commands::register_write, category, byte, value});
    require(echo == Bytes{2, value}, "the port recovers after a silence", echo);
    rig.firmware.commands().latch();
    const Bytes read = ask(Bytes{Commands::register_read, category, byte, 1});
    const Byte kept = read_write_bits(rig.firmware.parameters(), at(category, byte));
    require(read.size() == 2 && ((read[1] ^ value) & kept) == 0, "a register reads back", read);

    if (!rig.firmware.store().valid()) return;
    ask(Bytes{Commands::eeprom_address_write, 1, byte, value, category});
    rig.finish_storing();
    fall_silent();
    const Bytes stored = ask(Bytes{Commands::eeprom_address_read, 1, byte, 2});
    require(stored == Bytes{3, value, category}, "the EEPROM reads back", stored);
  }

  Ss11xRig rig;

 private:
  /// Returns the last reply.
  Bytes send(ByteView bytes) {
    Bytes reply;
    for (const Byte byte : bytes) reply = answer(receiver_.receive(byte, false));
    return reply;
  }

  Bytes ask(ByteView body) {
    send(Bytes{static_cast<Byte>(body.size() + 1)});
    return send(body);
  }

  void fall_silent() {
    answer(receiver_.time_out());
    rig.time += 8s;  // Longer than a batch write.
  }

  Bytes answer(const std::optional<cxd4103::Packet>& packet) {
    if (!packet) return {};
    Bytes reply = rig.execute(*packet);
    const Bytes& request = packet->bytes;
    if (reply.size() == 1) {
      require((reply[0] >= 0xF0 && reply[0] <= 0xF5) || reply[0] == 0xFC || reply[0] == 0xFD,
              "a reply of one byte is an error code", reply);
      return reply;
    }
    require(!packet->error && request.size() >= 5 && request[0] == request.size(),
            "only a whole packet is carried out", request);
    require(reply.size() <= 32 && reply.at(0) == reply.size(), "a reply has its length", reply);
    const ByteView data = ByteView(reply).subspan(1);
    const bool reads = request[1] == 1 || request[1] == 3 || request[1] == 5;
    require(reads             ? data.size() == request[4]
            : request[1] == 2 ? std::ranges::equal(data, ByteView(request).subspan(4))
                              : reply == Bytes{2, 1},
            "a reply suits its command", reply);
    return reply;
  }

  /// The bits of `manner`: 0-2 cut the last byte short, 3 hurries, 4 meets VD, 5 fetches the reply.
  void clock_in(Case& input) {
    const Byte manner = input.byte();
    const ByteView bytes = input.bytes(input.byte() % 40);
    if (bytes.empty()) return;
    cxd4103::MicrocomputerPort& port = clocked_.port;
    if ((manner & 16) != 0) port.prohibit_until(now() + 127us);
    clocked_.clock(bytes, 8 * bytes.size() - manner % 8, (manner & 8) != 0 ? 500ns : 1250ns);
    if (port.next_packet() == nullptr) return;
    const Bytes reply = answer(*port.next_packet());
    port.answer(reply);
    if ((manner & 32) == 0) return;
    ClockedHost::pause(500us);
    const Bytes fetched = clocked_.clock(Bytes(reply.size()), 8 * reply.size());
    require(fetched == reply, "a dummy packet fetches the last reply", fetched);
  }

  /// What a host's writes to a share of all the bytes would leave, without their cost.
  void write_everywhere(Draws draws) {
    using namespace cxd4103;
    const int share = 1 << draws.below(4);
    for (int category = 1; category <= last_category; ++category) {
      for (int byte = 1; byte <= category_sizes[category]; ++byte) {
        if (draws.below(share) == 0)
          rig.firmware.parameters().host_write(at(category, byte), draws.odd_byte());
      }
    }
  }

  cxd4103::PacketReceiver receiver_;
  ClockedHost& clocked_ = ClockedHost::fresh();
};

}  // namespace

void fuzz_ss11x(Case& input) {
  Ss11xHost host;
  while (!input.ended()) host.act(input);
  host.rig.field(made_up_field(0x1C));
  if (input.one_in(256)) host.rig.film(input.draws());
  host.check_recovery(input.draws());
}

}  // namespace camsim::fuzz
