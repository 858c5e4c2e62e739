// Firmware on the PC: resets an MB86S02, reads a register, and times its frames by polling VD.
//
//     camsim exec mb86s02 --paused -- build/examples/mb86s02_firmware
#include <stdio.h>
#include <stdlib.h>

#include "camsim_client.h"

enum { sensor = 0x61, first_register = 0x07 };

// This part stands in for the microcontroller's drivers.

static camsim_board* board;

static int checked(int result) {
  if (result >= 0) return result;
  fprintf(stderr, "mb86s02_firmware: %s\n", camsim_error(board));
  exit(1);
}

static void delay_us(unsigned microseconds) { checked(camsim_delay_us(board, microseconds)); }
static void write_pin(const char* pin, bool high) { checked(camsim_set_pin(board, pin, high)); }
static bool read_pin(const char* pin) { return checked(camsim_get_pin(board, pin)); }

static uint8_t read_register(uint8_t address) {
  uint8_t value = 0;
  const camsim_i2c_message messages[] = {{sensor, false, &address, 1}, {sensor, true, &value, 1}};
  checked(camsim_i2c_transfer(board, messages, 2));
  return value;
}

static double seconds(void) {
  double time = 0;
  checked(camsim_get(board, "time", &time));
  return time;
}

// This part would run on the microcontroller as it is.

static void await_level(const char* pin, bool high) {
  while (read_pin(pin) != high) delay_us(100);
}

static void firmware(void) {
  write_pin("XRESET", false);
  delay_us(100);
  write_pin("XRESET", true);
  delay_us(1000);
  const uint8_t value = read_register(first_register);
  printf("%.6f s: register %02X holds %02X\n", seconds(), first_register, value);
  for (int frame = 1; frame <= 3; ++frame) {
    await_level("VD", false);
    await_level("VD", true);
    printf("%.6f s: frame %d has ended\n", seconds(), frame);
  }
}

int main(void) {
  board = camsim_connect(NULL);
  if (board == NULL) {
    perror("mb86s02_firmware: no board; run this under 'camsim exec'");
    return 2;
  }
  firmware();
  camsim_close(board);
  return 0;
}
