#include "sim/host/serial/line_settings.hpp"

#include <asm/ioctls.h>
#include <asm/termbits.h>

extern "C" int ioctl(int fd, unsigned long request, ...) noexcept;

namespace camsim {
namespace {
// socat, cat and the shell set no rate. One that nobody would choose shows that they have not.
constexpr unsigned unchosen_baud = 50;
}  // namespace

LineSettings read_line_settings(int terminal) {
  termios2 settings{};
  ioctl(terminal, TCGETS2, &settings);
  const bool chosen = settings.c_ospeed > unchosen_baud && settings.c_ospeed <= 100'000'000;
  return {chosen ? std::optional<int>(settings.c_ospeed) : std::nullopt,
          (settings.c_cflag & CSTOPB) != 0 ? 2 : 1};
}

void restore_line_settings(int terminal) {
  termios2 settings{};
  settings.c_cflag = B50 | CS8 | CREAD | CLOCAL;
  settings.c_ispeed = settings.c_ospeed = unchosen_baud;
  settings.c_cc[VMIN] = 1;
  ioctl(terminal, TCSETS2, &settings);
}

}  // namespace camsim
