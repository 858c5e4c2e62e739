/* Asks a CCB-EX37 who it is through libserialport, and prints its handshake and the answer. */
#include <libserialport.h>
#include <stdio.h>
#include <stdlib.h>

static int checked(int result, const char* step) {
  if (result >= 0) return result;
  fprintf(stderr, "%s: %d, %s\n", step, result, sp_last_error_message());
  exit(1);
}

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  struct sp_port* port = NULL;
  checked(sp_get_port_by_name(argv[1], &port), "find");
  checked(sp_open(port, SP_MODE_READ_WRITE), "open");
  checked(sp_set_baudrate(port, 19200), "baud");
  for (int on = 0; on < 2; ++on) {
    enum sp_signal signals = 0;
    checked(sp_set_rts(port, on ? SP_RTS_ON : SP_RTS_OFF), "RTS");
    checked(sp_get_signals(port, &signals), "signals");
    printf("CTS=%d ", (signals & SP_SIG_CTS) != 0);
  }
  const unsigned char request[] = {0xB1, 0x00, 0x00, 0xB1};
  unsigned char reply[6];
  checked(sp_blocking_write(port, request, sizeof request, 0), "write");
  const int count = checked(sp_blocking_read(port, reply, sizeof reply, 120000), "read");
  for (int n = 0; n < count; ++n) printf("%02X", reply[n]);
  checked(sp_close(port), "close");
  sp_free_port(port);
  return 0;
}
