/* Asks an SS-11X for its gains, with a pause in the middle of the packet, and then sleeps. Prints
   the reply, and the seconds that each took. Usage: timed_host PAUSE_SECONDS SLEEP_SECONDS */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static double seconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void mid_packet(double pause) {
  if (pause > 0) usleep((useconds_t)(pause * 1e6));
}

int main(int argc, char** argv) {
  const char* name = getenv("CAMSIM_SERIAL");
  if (argc != 3 || name == NULL) return 2;
  const int port = open(name, O_RDWR | O_NOCTTY);
  struct termios settings;
  tcgetattr(port, &settings);
  cfmakeraw(&settings);
  cfsetspeed(&settings, B19200);
  settings.c_cc[VMIN] = 3;
  settings.c_cc[VTIME] = 1;
  tcsetattr(port, TCSANOW, &settings);

  const double start = seconds();
  write(port, "\x05\x01", 2);
  tcdrain(port);
  mid_packet(atof(argv[1]));
  write(port, "\x0F\x23\x02", 3);
  unsigned char reply[3];
  const ssize_t count = read(port, reply, sizeof reply);
  const double exchange = seconds() - start;

  struct timeval before;
  gettimeofday(&before, NULL);
  sleep(atoi(argv[2]));
  for (ssize_t n = 0; n < count; ++n) printf("%02x", reply[n]);
  printf(" %.6f %ld\n", exchange, (long)(time(NULL) - before.tv_sec));
  return 0;
}
