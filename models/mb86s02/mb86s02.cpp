#include "models/mb86s02/mb86s02.hpp"

#include "models/common/report.hpp"

namespace camsim {
namespace {
constexpr Rule not_listening{"mb86s02.not-listening",
                             "raise XRESET, lower PDWN, and wait until XMM is high"};
}

Mb86s02::Mb86s02(const sc_module_name& name, Constants& constants)
    : Module(name),
      registers_(constants),
      port_(registers_,
            {.answers = [this](int address) { return answers(address); },
             .refresh = [] {},
             .store = [this](int address, Byte value) { registers_.host_write(address, value); }}),
      loader_("loader", constants) {
  target_.SCL(SCL);
  target_.SDA(SDA);
  loader_.SCL(SCL);
  loader_.SDA(SDA);
  loader_.on_done = [this](ByteView image) { take_image(image); };
  at_start_and_on({XRESET}, [this] { follow_reset(); });
  on({PDWN.pos()}, [this] { target_.abandon(); });
}

void Mb86s02::follow_reset() {
  registers_.reset();
  port_.reset();
  target_.abandon();
  loader_.cancel();
  if (XRESET.read() && XSLV.read()) loader_.start(MSEL1.read() ? 0x51 : 0x50, registers_.byte(0));
  XMM.write(!loading());
}

void Mb86s02::take_image(ByteView image) {
  constexpr std::size_t first_after_idr = 2;
  for (std::size_t at = first_after_idr; at < image.size(); ++at) {
    registers_.host_write(static_cast<int>(at), image[at]);
  }
  registers_.set("IDR.LOADED", image.empty() ? 0 : 1);
  XMM.write(true);
}

bool Mb86s02::answers(int address) const {
  if (address != (MSEL2.read() ? 0x60 : 0x61)) return false;
  if (XRESET.read() && !PDWN.read() && !loading()) return true;
  report_misuse(not_listening, !XRESET.read() ? "the sensor was addressed in reset"
                               : PDWN.read()  ? "the sensor was addressed while powered down"
                                             : "the sensor was addressed while loading its EEPROM");
  return false;
}

}  // namespace camsim
