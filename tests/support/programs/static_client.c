/* Linked statically: uses fixed names for a CCB-EX37, an MB86S02 and a CXD1261, the last through
   version 2 of the GPIO interface. */
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static int checked(long result, const char* step) {
  if (result >= 0) return (int)result;
  perror(step);
  exit(1);
}

static void use_serial_port(void) {
  const int port = checked(open("/dev/ttyUSB0", O_RDWR | O_NOCTTY), "ttyUSB0");
  int lines = TIOCM_DTR;
  checked(ioctl(port, TIOCMSET, &lines), "TIOCMSET");
  checked(ioctl(port, TIOCMGET, &lines), "TIOCMGET");
  printf("DSR=%d CTS=%d\n", (lines & TIOCM_DSR) != 0, (lines & TIOCM_CTS) != 0);
}

static void use_i2c_bus(void) {
  const int bus = checked(open("/dev/i2c-1", O_RDWR), "i2c-1");
  unsigned char byte = 7;
  checked(ioctl(bus, I2C_SLAVE, 0x61), "I2C_SLAVE");
  checked(write(bus, &byte, 1), "write");
  checked(read(bus, &byte, 1), "read");
  printf("%02X\n", byte);
}

static void use_gpio_chip(void) {
  const int chip = checked(open("/dev/gpiochip0", O_RDWR), "gpiochip0");
  struct gpio_v2_line_request request = {.offsets = {4, 5}, .num_lines = 2, .consumer = "static"};
  request.config.flags = GPIO_V2_LINE_FLAG_OUTPUT;
  request.config.num_attrs = 1;
  request.config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
  request.config.attrs[0].attr.values = 2;
  request.config.attrs[0].mask = 3;
  checked(ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request), "request");

  struct gpio_v2_line_values before = {.mask = 3};
  struct gpio_v2_line_values second_low = {.bits = 1, .mask = 2};
  struct gpio_v2_line_info info = {.offset = 5};
  checked(ioctl(request.fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &before), "get");
  checked(ioctl(request.fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &second_low), "set");
  checked(ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info), "info");
  printf("%d %s %s\n", (int)before.bits, info.name, info.consumer);
}

int main(void) {
  use_serial_port();
  use_i2c_bus();
  use_gpio_chip();
  return 0;
}
