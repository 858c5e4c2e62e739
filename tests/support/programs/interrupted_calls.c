/* Makes each kind of call on ordinary files while a 10 ms timer runs, whose handler lacks
   SA_RESTART. Prints "KIND CALLS EINTRS" for each. Usage: interrupted_calls SIGNALS_FOR_EACH */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

static volatile sig_atomic_t signals;

static void count_signal(int number) { signals += number == SIGALRM; }

static void try_stat(void) {
  struct stat status;
  stat("/etc/passwd", &status);
}

static void try_access(void) { (void)access("/etc/passwd", R_OK); }

static void try_readlink(void) {
  char target[256];
  (void)readlink("/bin/sh", target, sizeof target);
}

static void try_listing(void) {
  DIR* folder = opendir("/usr");
  if (folder == NULL) return;
  while (readdir(folder) != NULL) continue;
  closedir(folder);
}

static void try_open(void) {
  const int file = open("/etc/passwd", O_RDONLY);
  if (file >= 0) close(file);
}

static void try_isatty(void) { (void)isatty(STDOUT_FILENO); }

static void try_read(void) {
  static int file = -1;
  char byte = 0;
  while (file < 0) file = open("/dev/zero", O_RDONLY);
  errno = 0;
  read(file, &byte, 1);
}

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const struct {
    const char* name;
    void (*attempt)(void);
  } kinds[] = {{"stat", try_stat},       {"access", try_access}, {"readlink", try_readlink},
               {"listing", try_listing}, {"open", try_open},     {"isatty", try_isatty},
               {"read", try_read}};
  const struct sigaction action = {.sa_handler = count_signal};
  const struct itimerval period = {{0, 10000}, {0, 10000}};
  sigaction(SIGALRM, &action, NULL);
  setitimer(ITIMER_REAL, &period, NULL);
  const int wanted = atoi(argv[1]);
  for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; ++kind) {
    long calls = 0;
    long interrupted = 0;
    for (signals = 0; signals < wanted; ++calls) {
      errno = 0;
      kinds[kind].attempt();
      interrupted += errno == EINTR;
    }
    printf("%s %ld %ld\n", kinds[kind].name, calls, interrupted);
  }
  return 0;
}
