// simavr's UART and TWI speak in bytes, and libcamsim's boards have pins. These go between them.
#ifndef WIRES_H
#define WIRES_H

#include <camsim.h>

#define MICROSECOND INT64_C(1000000)

/// Ends the program if a libcamsim call has failed.
int checked(int result);
uint64_t pin_of(camsim_sim* board, const char* name);
bool is_high(camsim_sim* board, uint64_t pin);
void drive(camsim_sim* board, uint64_t pin, bool high);

/// One direction of a serial line, 8N1. Poll it several times in each bit.
typedef struct {
  int64_t bit_time;
  int64_t start;
  bool busy;
  unsigned bits;
  int count;
} uart_line;

void uart_send(uart_line* line, int64_t now, uint8_t byte);
bool uart_level(uart_line* line, int64_t now);
/// Returns a byte when one is complete, and otherwise -1.
int uart_receive(uart_line* line, int64_t now, bool level);

/// Each of these runs the board on for as long as it takes at 100 kHz.
void i2c_start(camsim_sim* board);
void i2c_stop(camsim_sim* board);
/// Returns whether the byte was acknowledged.
bool i2c_write(camsim_sim* board, uint8_t byte);
uint8_t i2c_read(camsim_sim* board, bool acknowledge);

#endif
