#include "sim/host/doctor/trial_hosts.hpp"

#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <chrono>
#include <cstdlib>

#include "sim/base/error.hpp"
#include "sim/base/files.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {
namespace {

std::string variable_of_exec(const char* name) {
  const char* value = std::getenv(name);
  if (value == nullptr) fail("{} is not set", name);
  return value;
}

Descriptor open_device_file(const std::string& path) {
  Descriptor device(open(path.c_str(), O_RDWR | O_NOCTTY));
  if (!device) fail_errno("cannot open {}", path);
  return device;
}

void expect_reply(const Descriptor& device, std::string_view request, std::string_view expected) {
  if (!write_fully(device.get(), request)) fail_errno("cannot write to the camera");
  std::string reply(expected.size(), '\0');
  for (std::size_t got = 0; got < reply.size();) {
    const ssize_t count = read(device.get(), &reply[got], reply.size() - got);
    if (count <= 0) fail_errno("cannot read from the camera");
    got += count;
  }
  if (reply != expected) fail("the camera's reply is wrong");
}

}  // namespace

void use_serial_port() {
  const Descriptor port = open_device_file(variable_of_exec("CAMSIM_SERIAL"));
  expect_reply(port, "\x05\x01\x0F\x23\x02", "\x03\x76\x34");  // Two gains of the white balance.
}

void use_nodes() {
  const Descriptor bus = open_device_file("/dev/i2c-" + variable_of_exec("CAMSIM_I2C_BUS"));
  if (ioctl(bus.get(), I2C_SLAVE, 0x61) != 0) fail_errno("cannot address the camera");
  expect_reply(Descriptor(dup(bus.get())), "\x07", "\xB0");  // T_HWID.
  gpiochip_info chip{};
  if (ioctl(open_device_file(variable_of_exec("CAMSIM_GPIOCHIP")).get(), GPIO_GET_CHIPINFO_IOCTL,
            &chip) != 0) {
    fail_errno("cannot ask the GPIO chip for its lines");
  }
}

void use_private_view() {
  // The private view does not trap this call, so the kernel itself has the file.
  const std::string path = variable_of_exec("CAMSIM_GPIOCHIP");
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) fail_errno("cannot find {}", path);
  if (!S_ISCHR(status.st_mode)) fail("{} is not a device", path);
}

void use_virtual_time() {
  using namespace std::chrono;
  const auto start = system_clock::now();
  if (floor<days>(start) != sys_days(year(2000) / 1 / 1)) fail("the program sees the wall clock");
  int ends[2] = {-1, -1};
  if (pipe(ends) != 0) fail_errno("cannot make a pipe");
  const Descriptor reader(ends[0]);
  const Descriptor writer(ends[1]);
  pollfd silent{reader.get(), POLLIN, 0};
  if (poll(&silent, 1, 1000) != 0 || floor<milliseconds>(system_clock::now() - start) != 1s)
    fail("a timeout does not follow the board's clock");
}

}  // namespace camsim
