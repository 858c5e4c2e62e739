#include <optional>

#include "models/cxd4103/packets.hpp"
#include "models/cxd4103/parameters.hpp"
#include "tests/support/bench.hpp"

using namespace camsim;
using test::Bench;
using test::Capture;

namespace {

const std::string read_user_gains = "05 01 0F 23 02";
const std::string user_gains = "03 76 34";
const std::string batch_write = "05 07 00 01 02";

struct Camera : Bench {
  explicit Camera(const std::string& settings = {}) : Bench("ss11x", settings) {
    finish_power_on();
  }

  void restart() {
    apply([this] { board().reset(); });
    finish_power_on();
  }

  void initialise_eeprom() {
    REQUIRE(serial(batch_write) == "02 01");
    wait("360 fields");
  }
};

}  // namespace

TEST_CASE("cxd4103: parameters lie inside their categories and apart from each other") {
  using namespace cxd4103;
  const Parameters parameters;
  for (const Field& field : parameters.fields()) {
    INFO(field.name);
    CHECK(byte_of(field.bits.address) >= 1);
    CHECK(byte_of(field.bits.last_address()) <= category_sizes[category_of(field.bits.address)]);
    CHECK(parameters.get(field.bits) == field.initial);
    for (const Field& other : parameters.fields()) {
      if (&other != &field && other.bits.overlaps(field.bits)) {
        CHECK((other.name == field.name + "H" || field.name == other.name + "H"));
      }
    }
  }
}

TEST_CASE("cxd4103: documented defaults") {
  Camera camera;
  CHECK(camera.serial("05 01 0F 23 08") == "09 76 34 53 44 65 39 8F 2A");  // Table 9.7-7
  CHECK(camera.serial("05 01 0D 10 06") == "07 A0 D0 8A A0 D0 8A");        // 9.9
  CHECK(camera.serial("05 01 02 01 02") == "03 A0 2A");                    // 9.8
  CHECK(camera.serial("05 01 0C 06 01") == "02 18");                       // ASPR, CSPR
  CHECK(camera.serial("05 01 01 07 02") == "03 C0 00");                    // Table 10.2-1
  CHECK(camera.serial("05 01 14 1F 03") == "04 00 01 81");                 // P10 is MIRROR
  CHECK(camera.serial("05 01 0A 02 06") == "07 00 00 18 01 93 9B");        // Table 10.1-8
  camera.set("mode=pal510");
  camera.restart();
  CHECK(camera.serial("05 01 0A 02 06") == "07 00 00 17 01 C3 C2");
  CHECK(camera.get("SETUP") == 0);
  CHECK(camera.get("SYSDLY") == 0xD);
}

TEST_CASE("cxd4103: every error code") {
  Camera camera;
  camera.initialise_eeprom();
  const std::pair<const char*, const char*> cases[] = {{"00", "F0"},
                                                       {"01", "F0"},
                                                       {"04 01 0F 23", "F0"},
                                                       {"04 02 0F 23", "F0"},
                                                       {"06 01 0F 23 02 00", "F0"},
                                                       {"05 00 0F 23 02", "F1"},
                                                       {"05 08 0F 23 02", "F1"},
                                                       {"05 01 00 01 01", "F2"},
                                                       {"05 01 19 01 01", "F2"},
                                                       {"05 03 05 01 01", "F2"},
                                                       {"05 04 16 01 01", "F2"},
                                                       {"05 03 17 01 01", "F2"},
                                                       {"05 01 0F 00 01", "F3"},
                                                       {"05 01 0F 35 01", "F3"},
                                                       {"05 01 0F 34 02", "F4"},
                                                       {"05 01 0F 01 00", "F4"},
                                                       {"05 01 0F 01 20", "F4"},
                                                       {"05 05 03 00 01", "F4"},
                                                       {"06 06 02 FF 00 00", "F4"},
                                                       {"05 07 00 01 03", "F4"},
                                                       {"05 01 0F", "FD"},
                                                       {"05 01 17 01 01", "02 00"}};
  for (const auto& [request, reply] : cases) {
    INFO(request);
    CHECK(camera.serial(request) == reply);
  }
  // Half duplex: the second request runs into the first one's reply.
  CHECK(camera.serial(read_user_gains + " " + read_user_gains) == user_gains + " FC");
  CHECK(camera.serial(parse_bytes(read_user_gains), 9600) != user_gains);
  CHECK(camera.broke("cxd4103.communication") >= 2);
  CHECK(camera.serial(read_user_gains) == user_gains);
}

TEST_CASE("cxd4103: the timeout is 15 fields after the last byte") {
  Camera camera;
  Capture pins(camera, "SI SO");
  CHECK(camera.serial("05 01") == "FD");
  const double fields = to_seconds(pins.falls("SO").front() - pins.rises("SI").back()) * 59.94;
  CHECK(fields == Approx(15).margin(0.1));
}

TEST_CASE("cxd4103: 32 bytes are a packet, and 33 are discarded") {
  Camera camera;
  Bytes packet{32, 0x02, 9, 1};
  packet.resize(32, 0x11);
  CHECK(camera.serial(packet).starts_with("1D 11"));
  packet = {33, 0x02, 9, 1};
  packet.resize(33, 0x22);
  CHECK(camera.serial(packet).empty());
  camera.wait("1 field");
  CHECK(camera.serial("05 01 09 01 01") == "02 11");
}

TEST_CASE("cxd4103: silent for 10 fields after power-on and after reset") {
  Bench camera("ss11x");
  for (int round = 0; round < 2; ++round) {
    camera.wait("9.8 fields");
    CHECK(camera.serial(read_user_gains).empty());
    camera.wait("0.1 fields");
    CHECK(camera.serial(read_user_gains) == user_gains);
    camera.board().reset();
  }
}

TEST_CASE("cxd4103: a write latches at the next VD") {
  Camera camera;
  CHECK(camera.serial("05 02 0F 23 55") == "02 55");
  const double field = camera.get("field");
  CHECK(camera.serial("05 01 0F 23 01") == "02 76");
  REQUIRE(camera.run_until([&] { return camera.get("WBUSRR1") == 0x55; }, now() + 1s));
  CHECK(camera.get("time") * 60 / 1.001 == Approx(field + 1).margin(0.005));
}

TEST_CASE("cxd4103: bytes take their time, at the rate that BPSSEL chooses") {
  Camera camera;
  for (const int baud : {19200, 9600}) {
    const Time start = now();
    CHECK(camera.serial(parse_bytes("05 01 02 01 1F"), baud).size() == 32 * 3 - 1);
    CHECK(to_seconds(now() - start) == Approx(37 * 10.0 / baud + 500e-6).margin(400e-6));
    CHECK(camera.serial(parse_bytes("05 02 0C 0A 00"), baud) == "02 00");
    camera.wait("1 field");
  }
}

TEST_CASE("cxd4103: the EEPROM commands") {
  Camera camera;
  for (const char* request :
       {"05 03 0F 23 01", "05 04 0F 23 01", "05 05 00 00 01", "05 06 02 FF 00"}) {
    CHECK(camera.serial(request) == "F4");  // No chip ID yet.
  }
  const auto busy_for = [&](const std::string& request, int fields) {
    CHECK(camera.serial(request) == "02 01");
    camera.wait(std::to_string(fields - 0.4) + " fields");
    CHECK(camera.serial(read_user_gains) == "F5");
    camera.wait("0.1 fields");
    CHECK(camera.serial("05 01 0F 24 01") == "02 34");
  };
  busy_for(batch_write, 360);
  CHECK(camera.serial("05 03 0F 23 02") == user_gains);
  CHECK(camera.serial("05 05 00 0B 01") == "02 01");  // BPSSEL: CAT12 follows the chip ID.

  CHECK(camera.serial("05 02 0F 23 55") == "02 55");
  busy_for("05 04 0F 23 01", 18);
  busy_for("07 06 02 FD AA BB CC", 18);
  CHECK(camera.serial("05 05 02 FC 04") == "05 FF AA BB CC");
  CHECK(camera.serial("05 02 0F 24 66") == "02 66");
  camera.restart();
  CHECK(camera.serial(read_user_gains) == "03 55 34");

  busy_for("05 06 00 00 00", 18);  // Spoils the chip ID.
  camera.restart();
  CHECK(camera.serial(read_user_gains) == user_gains);
}

TEST_CASE("cxd4103: a batch write that is cut short leaves no chip ID") {
  Camera camera;
  CHECK(camera.serial(batch_write) == "02 01");
  camera.wait("20 fields");
  camera.restart();
  CHECK(camera.broke("cxd4103.reset-during-write") == 1);
  CHECK(camera.serial("05 03 0F 23 02") == "F4");
}

TEST_CASE("cxd4103: random bytes never wedge it") {
  Camera camera;
  holds("the next good request is answered", [&](const Bytes& noise, bool wrong_baud) {
    camera.serial(noise,
                  wrong_baud ? std::optional(*rc::gen::inRange(1200, 115200)) : std::nullopt);
    camera.wait("16 fields");
    camera.serial("");
    // The noise may have been a batch write.
    if (camera.serial("05 01 17 04 01") == "F5") camera.wait("361 fields");
    RC_ASSERT(camera.serial("05 01 17 04 01") == "02 00");
  });
}

TEST_CASE("cxd4103: packets are cut where their lengths say") {
  holds("for any run of packets", [](const std::vector<Bytes>& bodies) {
    cxd4103::PacketReceiver receiver;
    for (Bytes packet : bodies) {
      packet.insert(packet.begin(), static_cast<Byte>(packet.size() + 1));
      std::optional<cxd4103::Packet> got;
      for (const Byte byte : packet) {
        RC_ASSERT(!got.has_value());
        got = receiver.receive(byte, false);
      }
      RC_ASSERT((got ? got->bytes : Bytes()) == (packet.size() <= 32 ? packet : Bytes()));
    }
  });
}
