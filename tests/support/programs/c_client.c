// Runs under `camsim exec BOARD --paused`. Usage: c_client i2c|serial
#undef NDEBUG
#include <assert.h>
#include <errno.h>
#include <string.h>

#include "camsim_client.h"

static void check_i2c(camsim_board* board) {
  uint8_t written[] = {0x2C, 0x10, 0xEB};
  uint8_t first = 0;
  uint8_t rest[2] = {0};
  const camsim_i2c_message write = {0x61, false, written, 3};
  const camsim_i2c_message reads[] = {
      {0x61, false, written, 1}, {0x61, true, &first, 1}, {0x61, true, rest, 2}};
  const camsim_i2c_message nobody = {0x10, true, &first, 1};
  assert(camsim_i2c_transfer(board, &write, 1) == 0);
  assert(camsim_i2c_transfer(board, reads, 3) == 0);
  assert(first == 0x10 && rest[0] == 0xEB && rest[1] == 0x00);
  assert(camsim_i2c_transfer(board, &nobody, 1) == -ENXIO);
  assert(strcmp(camsim_error(board), "address-nack") == 0);

  static uint8_t too_much[400000];
  const camsim_i2c_message huge = {0x61, false, too_much, sizeof too_much};
  assert(camsim_i2c_transfer(board, &huge, 1) == -EINVAL);
  assert(camsim_set_pin(board, "MSEL2", true) == 0 && camsim_get_pin(board, "MSEL2") == 1);
  assert(camsim_get_pin(board, "no \"such\" pin") == -EINVAL);
  assert(strstr(camsim_error(board), "no \"such\" pin") != NULL);
  assert(camsim_get_pin(board, "scene") == -EINVAL);
}

static void check_serial(camsim_board* board) {
  const uint8_t request[] = {0x05, 0x01, 0x0F, 0x23, 0x02};
  uint8_t reply[8] = {0};
  double before = 0;
  double after = 0;
  assert(camsim_get(board, "time", &before) == 0);
  assert(camsim_serial(board, request, sizeof request, reply, sizeof reply, 50000) == 3);
  assert(memcmp(reply, "\x03\x76\x34", 3) == 0);
  assert(camsim_delay_us(board, 1234) == 0 && camsim_get(board, "time", &after) == 0);
  assert(after - before > 0.0512339 && after - before < 0.0512341);
}

int main(int count, char** words) {
  camsim_board* board = camsim_connect(NULL);
  assert(board != NULL && count == 2);
  (strcmp(words[1], "i2c") == 0 ? check_i2c : check_serial)(board);
  camsim_close(board);
  return 0;
}
