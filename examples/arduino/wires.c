#include "wires.h"

#include <stdio.h>
#include <stdlib.h>

int checked(int result) {
  if (result >= 0) return result;
  fprintf(stderr, "bench: %s\n", camsim_sim_error());
  exit(2);
}

uint64_t pin_of(camsim_sim* board, const char* name) {
  return CAMSIM_PIN(checked(camsim_sim_pin(board, name)));
}

bool is_high(camsim_sim* board, uint64_t pin) {
  uint64_t levels = 0;
  checked(camsim_sim_read(board, pin, &levels, NULL));
  return levels != 0;
}

void drive(camsim_sim* board, uint64_t pin, bool high) {
  checked(camsim_sim_drive(board, pin, high ? pin : 0));
}

void uart_send(uart_line* line, int64_t now, uint8_t byte) {
  if (!line->busy) *line = (uart_line){line->bit_time, now, true, 0, 0};
  line->bits |= (0x200U | byte << 1) << line->count;
  line->count += 10;
}

bool uart_level(uart_line* line, int64_t now) {
  for (; line->busy && now >= line->start + line->bit_time; line->start += line->bit_time) {
    line->bits >>= 1;
    line->busy = --line->count > 0;
  }
  return !line->busy || (line->bits & 1) != 0;
}

int uart_receive(uart_line* line, int64_t now, bool level) {
  if (!line->busy && !level) *line = (uart_line){line->bit_time, now, true, 0, 0};
  if (!line->busy || now < line->start + line->count * line->bit_time + line->bit_time / 2)
    return -1;
  line->bits |= (unsigned)level << line->count;
  line->busy = ++line->count < 10;
  return line->busy ? -1 : (int)(line->bits >> 1 & 0xFF);
}

static void i2c_put(camsim_sim* board, const char* pin, bool high, int then_microseconds) {
  drive(board, pin_of(board, pin), high);
  checked(camsim_sim_run_to(board, camsim_sim_time(board) + then_microseconds * MICROSECOND));
}

static bool i2c_bit(camsim_sim* board, bool bit) {
  i2c_put(board, "SDA", bit, 3);
  i2c_put(board, "SCL", true, 5);
  const bool level = is_high(board, pin_of(board, "SDA"));
  i2c_put(board, "SCL", false, 2);
  return level;
}

void i2c_start(camsim_sim* board) {
  i2c_put(board, "SDA", true, 3);
  i2c_put(board, "SCL", true, 5);
  i2c_put(board, "SDA", false, 5);
  i2c_put(board, "SCL", false, 2);
}

void i2c_stop(camsim_sim* board) {
  i2c_put(board, "SDA", false, 3);
  i2c_put(board, "SCL", true, 5);
  i2c_put(board, "SDA", true, 5);
}

bool i2c_write(camsim_sim* board, uint8_t byte) {
  for (int bit = 7; bit >= 0; --bit) i2c_bit(board, (byte >> bit & 1) != 0);
  return !i2c_bit(board, true);
}

uint8_t i2c_read(camsim_sim* board, bool acknowledge) {
  unsigned byte = 0;
  for (int bit = 0; bit < 8; ++bit) byte = byte << 1 | i2c_bit(board, true);
  i2c_bit(board, !acknowledge);
  return (uint8_t)byte;
}
