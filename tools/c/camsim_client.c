#define _POSIX_C_SOURCE 200809L

#include "camsim_client.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

// Enough for 42 messages of 8192 bytes, at three characters each.
enum { longest_line = 1 << 20 };

struct camsim_board {
  int socket;
  locale_t plain_numbers;  // The firmware's own locale may have a decimal comma.
  FILE* request;           // Writes into `line`.
  char error[256];
  char line[longest_line + 1];
};

camsim_board* camsim_connect(const char* path) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  if (path == NULL) path = getenv("CAMSIM_CONTROL");
  if (path == NULL || strlen(path) >= sizeof address.sun_path) {
    errno = path == NULL ? ENOENT : ENAMETOOLONG;
    return NULL;
  }
  memcpy(address.sun_path, path, strlen(path) + 1);
  camsim_board* board = calloc(1, sizeof *board);
  if (board == NULL) return NULL;
  board->plain_numbers = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  board->request = fmemopen(board->line, sizeof board->line, "w");
  board->socket = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (board->plain_numbers && board->request && board->socket >= 0 &&
      connect(board->socket, (const struct sockaddr*)&address, sizeof address) == 0) {
    return board;
  }
  const int cause = errno;
  camsim_close(board);
  errno = cause;
  return NULL;
}

void camsim_close(camsim_board* board) {
  if (board == NULL) return;
  if (board->socket >= 0) close(board->socket);
  if (board->request) fclose(board->request);
  if (board->plain_numbers) freelocale(board->plain_numbers);
  free(board);
}

const char* camsim_error(const camsim_board* board) { return board->error; }

static int fail(camsim_board* board, int code, const char* cause) {
  snprintf(board->error, sizeof board->error, "%s", cause);
  return -code;
}

/// With the text of a JSON string, given from its opening quote.
static int fail_with_string(camsim_board* board, int code, const char* string) {
  size_t size = 0;
  if (*string == '"') ++string;
  for (; *string != '\0' && *string != '"' && size + 1 < sizeof board->error; ++string) {
    if (*string == '\\' && (string[1] == '"' || string[1] == '\\')) ++string;
    board->error[size++] = *string;
  }
  board->error[size] = '\0';
  return -code;
}

static FILE* begin(camsim_board* board, const char* call) {
  rewind(board->request);
  fprintf(board->request, "{\"version\":1,\"call\":\"%s\",", call);
  return board->request;
}

static void put_string(FILE* out, const char* text) {
  fputc('"', out);
  for (; *text != '\0'; ++text) {
    const unsigned char letter = (unsigned char)*text;
    fprintf(out, letter < ' ' || letter == '"' || letter == '\\' ? "\\u%04x" : "%c", letter);
  }
  fputc('"', out);
}

static void put_bytes(FILE* out, const uint8_t* bytes, size_t size) {
  fputc('"', out);
  for (size_t n = 0; n < size; ++n) fprintf(out, n == 0 ? "%02X" : " %02X", bytes[n]);
  fputc('"', out);
}

/// Reads the next string of bytes, and moves `text` past it. Returns how many there were.
static size_t take_bytes(const char** text, uint8_t* bytes, size_t most) {
  const char* at = strchr(*text, '"');
  size_t count = 0;
  if (at == NULL) return 0;
  for (++at; count < most && isxdigit((unsigned char)*at);) {
    char* end = NULL;
    bytes[count++] = (uint8_t)strtoul(at, &end, 16);
    at = *end == ' ' ? end + 1 : end;
  }
  *text = *at == '"' ? at + 1 : at;
  return count;
}

/// What follows a key in the reply. Quotes inside strings are escaped, so they never match.
static const char* value_of(const camsim_board* board, const char* key) {
  char pattern[32];
  const int size = snprintf(pattern, sizeof pattern, "\"%s\":", key);
  const char* found = strstr(board->line, pattern);
  return found != NULL ? found + size : "";
}

/// Ends and sends the request, and leaves the reply in `line`.
static int exchange(camsim_board* board) {
  static const char gone[] = "the board has gone";
  fputs("}\n", board->request);
  if (fflush(board->request) != 0 || ferror(board->request))
    return fail(board, EINVAL, "the request is too long");
  const size_t size = (size_t)ftell(board->request);
  for (size_t sent = 0; sent < size;) {
    const ssize_t count = send(board->socket, board->line + sent, size - sent, MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) return fail(board, ECONNRESET, gone);
    if (count > 0) sent += (size_t)count;
  }
  size_t got = 0;
  while (got == 0 || board->line[got - 1] != '\n') {
    const ssize_t count = recv(board->socket, board->line + got, longest_line - got, 0);
    if (count == 0 || (count < 0 && errno != EINTR)) return fail(board, ECONNRESET, gone);
    if (count > 0) got += (size_t)count;
  }
  board->line[got] = '\0';
  if (*value_of(board, "ok") == 't') return 0;
  return fail_with_string(board, EINVAL, value_of(board, "error"));
}

int camsim_get(camsim_board* board, const char* name, double* value) {
  FILE* out = begin(board, "get");
  fputs("\"name\":", out);
  put_string(out, name);
  const int result = exchange(board);
  if (result < 0) return result;
  const char* text = value_of(board, "value");
  char* end = NULL;
  locale_t theirs = uselocale(board->plain_numbers);
  *value = strtod(text, &end);
  uselocale(theirs);
  return end == text ? fail(board, EINVAL, "the value is not a number") : 0;
}

int camsim_set(camsim_board* board, const char* name, const char* value) {
  FILE* out = begin(board, "set");
  fputs("\"values\":{", out);
  put_string(out, name);
  fputc(':', out);
  put_string(out, value);
  fputc('}', out);
  return exchange(board);
}

int camsim_get_pin(camsim_board* board, const char* name) {
  double level = 0;
  const int result = camsim_get(board, name, &level);
  return result < 0 ? result : level != 0;
}

int camsim_set_pin(camsim_board* board, const char* name, bool high) {
  return camsim_set(board, name, high ? "1" : "0");
}

int camsim_delay_us(camsim_board* board, uint64_t microseconds) {
  fprintf(begin(board, "wait"), "\"time\":\"%" PRIu64 " us\"", microseconds);
  return exchange(board);
}

int camsim_i2c_transfer(camsim_board* board, const camsim_i2c_message* messages, size_t count) {
  FILE* out = begin(board, "i2c");
  fputs("\"messages\":[", out);
  for (size_t n = 0; n < count; ++n) {
    fprintf(out, "%s{\"address\":%d,", n == 0 ? "" : ",", messages[n].address);
    if (messages[n].read) {
      fprintf(out, "\"read\":%zu", messages[n].size);
    } else {
      fputs("\"write\":", out);
      put_bytes(out, messages[n].data, messages[n].size);
    }
    fputc('}', out);
  }
  fputc(']', out);
  const int result = exchange(board);
  if (result < 0) return result;
  const int code = (int)strtol(value_of(board, "errno"), NULL, 10);
  const char* status = value_of(board, "status");
  if (strncmp(status, "\"ok\"", 4) != 0) return fail_with_string(board, code, status);
  const char* text = value_of(board, "read");
  for (size_t n = 0; n < count; ++n) {
    if (messages[n].read) take_bytes(&text, messages[n].data, messages[n].size);
  }
  return 0;
}

int camsim_serial(camsim_board* board, const uint8_t* request, size_t request_size, uint8_t* reply,
                  size_t reply_size, uint64_t timeout_us) {
  FILE* out = begin(board, "serial");
  fprintf(out, "\"read\":%zu,\"within\":\"%" PRIu64 " us\",\"send\":", reply_size, timeout_us);
  put_bytes(out, request, request_size);
  const int result = exchange(board);
  if (result < 0) return result;
  const char* text = value_of(board, "read");
  return (int)take_bytes(&text, reply, reply_size);
}
