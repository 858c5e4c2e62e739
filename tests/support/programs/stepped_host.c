// stepped_host STEP...: takes the steps in order, and prints a word for each that has a result.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <linux/capability.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/videodev2.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/wait.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#define MUST(call)                          \
  ({                                        \
    long result = (call);                   \
    if (result < 0) perror(#call), exit(1); \
    result;                                 \
  })

static int open_bus(int address) {
  const int bus = MUST(open("/dev/i2c-20", O_RDWR));
  MUST(ioctl(bus, I2C_SLAVE, address));
  return bus;
}

/// Through a copy of one opening, while another has a different address.
static void i2c(void) {
  const int original = open_bus(0x61);
  open_bus(0x10);
  const int copy = MUST(dup(original));
  close(original);
  unsigned char byte = 7;
  MUST(write(copy, &byte, 1));
  MUST(read(copy, &byte, 1));
  printf("%02x\n", byte);
}

static void read_into_constant(void) {
  static const char constant[] = "kept";
  const long count = read(open_bus(0x61), (void*)constant, 1);
  printf("%s\n", count < 0 ? strerrorname_np(errno) : "written");
}

static void gpio(void) {
  struct gpiochip_info chip;
  MUST(ioctl(MUST(open(getenv("CAMSIM_GPIOCHIP"), O_RDWR | O_NOCTTY)), GPIO_GET_CHIPINFO_IOCTL,
             &chip));
  puts(chip.name);
}

/// The first opening must outlast camsim's search for closed ones, which the second starts.
static void video(void) {
  const int first = MUST(open("/dev/video0", O_RDWR));
  MUST(open("/dev/video0", O_RDWR));
  struct v4l2_capability abilities;
  MUST(ioctl(first, VIDIOC_QUERYCAP, &abilities));
  puts("video");
}

static void serial(void) {
  const int port = MUST(open(getenv("CAMSIM_SERIAL"), O_RDWR | O_NOCTTY));
  struct termios settings;
  MUST(tcgetattr(port, &settings));
  MUST(write(port, "\5\1\17\43\2", 5));
  for (unsigned char n = 0, byte; n < 3; ++n) MUST(read(port, &byte, 1)), printf("%02x", byte);
  puts("");
}

/// Prints the seconds since 2000, or -1 if two functions of the vDSO disagree.
static void wait_a_minute(void) {
  struct epoll_event event;
  MUST(epoll_wait(epoll_create1(0), &event, 1, 60000));
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  printf("%ld\n", now.tv_sec == time(NULL) ? now.tv_sec - 946684800 : -1);
}

static void print_tracer(void) {
  FILE* status = fopen("/proc/self/status", "r");
  char line[256];
  int tracer = -1;
  while (fgets(line, sizeof line, status)) sscanf(line, "TracerPid: %d", &tracer);
  puts(tracer == 0 ? "untraced" : "traced");
}

static void drop_root(void) {
  MUST(setgroups(0, NULL));
  MUST(setgid(65534));
  MUST(setuid(65534));
}

/// Runs the remaining words as a command without CAP_SYS_PTRACE, which root lacks in Docker.
static void run_without_ptrace(char** command) {
  MUST(prctl(PR_CAPBSET_DROP, CAP_SYS_PTRACE));
  MUST(execvp(command[0], command));
}

/// As a debugger does, with the remaining steps. Or it attaches once the program has started.
static void trace(char** rest, int from_start) {
  const int child = MUST(fork());
  if (child == 0) {
    if (from_start) MUST(ptrace(PTRACE_TRACEME, 0, 0, 0));
    if (!from_start) rest[0] = "stop", --rest;
    MUST(execv("/proc/self/exe", rest));
  }
  int status = 0;
  waitpid(child, &status, WUNTRACED);
  if (!from_start) MUST(ptrace(PTRACE_SEIZE, child, 0, 0)), kill(child, SIGCONT);
  do ptrace(PTRACE_CONT, child, 0, 0);
  while (waitpid(child, &status, 0) == child && WIFSTOPPED(status));
  exit(WIFEXITED(status) ? WEXITSTATUS(status) : 1);
}

int main(int count, char** words) {
  setlinebuf(stdout);
  for (char** step = words + 1; step < words + count; ++step) {
    if (!strcmp(*step, "undumpable"))
      MUST(prctl(PR_SET_DUMPABLE, 0));
    else if (!strcmp(*step, "drop-root"))
      drop_root();
    else if (!strcmp(*step, "no-ptrace"))
      run_without_ptrace(step + 1);
    else if (!strcmp(*step, "debug"))
      trace(step, 1);
    else if (!strcmp(*step, "attach"))
      trace(step, 0);
    else if (!strcmp(*step, "stop"))
      raise(SIGSTOP);
    else if (!strcmp(*step, "tracer"))
      print_tracer();
    else if (!strcmp(*step, "i2c"))
      i2c();
    else if (!strcmp(*step, "constant"))
      read_into_constant();
    else if (!strcmp(*step, "gpio"))
      gpio();
    else if (!strcmp(*step, "video"))
      video();
    else if (!strcmp(*step, "serial"))
      serial();
    else if (!strcmp(*step, "minute"))
      wait_a_minute();
    else
      return 125;
  }
}
