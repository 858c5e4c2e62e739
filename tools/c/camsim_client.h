// A board for firmware that is compiled for the PC. See docs/reference/clients.md.
//
// Functions return a negative errno when they fail, and camsim_error then says why: -EINVAL for a
// request that the board refused, and -ECONNRESET once the board has gone. A connection is for one
// thread at a time.
#ifndef CAMSIM_CLIENT_H
#define CAMSIM_CLIENT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct camsim_board camsim_board;

typedef struct {
  uint8_t address;  ///< Seven bits.
  bool read;
  uint8_t* data;
  size_t size;
} camsim_i2c_message;

/// A null path means $CAMSIM_CONTROL. Returns null, with errno set, on failure.
camsim_board* camsim_connect(const char* path);
void camsim_close(camsim_board* board);
const char* camsim_error(const camsim_board* board);

/// Any pin, setting, register field or probe whose value is a number; "time" is in seconds.
int camsim_get(camsim_board* board, const char* name, double* value);
int camsim_set(camsim_board* board, const char* name, const char* value);
/// Returns 0 or 1.
int camsim_get_pin(camsim_board* board, const char* name);
int camsim_set_pin(camsim_board* board, const char* name, bool high);

/// In simulated time.
int camsim_delay_us(camsim_board* board, uint64_t microseconds);

/// The messages are joined by repeated starts. Fails with the errno of Linux's i2c-dev.
int camsim_i2c_transfer(camsim_board* board, const camsim_i2c_message* messages, size_t count);

/// Sends, and waits for `reply_size` bytes. Returns how many came in time. Either size may be 0.
int camsim_serial(camsim_board* board, const uint8_t* request, size_t request_size, uint8_t* reply,
                  size_t reply_size, uint64_t timeout_us);

#ifdef __cplusplus
}
#endif

#endif
