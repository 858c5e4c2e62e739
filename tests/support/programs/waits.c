/* Waits in each way that Linux offers: for 50 ms, and then for an hour that a signal ends after
   20 ms. Prints "NAME ERRNO MICROSECONDS" twice for each. Usage: waits TERMINAL */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/futex.h>
#include <poll.h>
#include <semaphore.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static int port;
static int milliseconds;

static struct timespec span(void) {
  return (struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000L};
}

static struct timespec deadline(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  const long nanoseconds = time.tv_nsec + span().tv_nsec;
  time.tv_sec += span().tv_sec + nanoseconds / 1000000000;
  time.tv_nsec = nanoseconds % 1000000000;
  return time;
}

static void in_nanosleep(void) { syscall(SYS_nanosleep, (struct timespec[]){span()}, NULL); }

static void until_calendar(void) {
  const struct timespec end = deadline(CLOCK_REALTIME);
  errno = clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &end, NULL);
}

static void in_poll(void) { poll(&(struct pollfd){port, POLLIN, 0}, 1, milliseconds); }

static void in_ppoll(void) {
  ppoll(&(struct pollfd){port, POLLIN, 0}, 1, (struct timespec[]){span()}, NULL);
}

static void in_select(void) {
  fd_set files = {0};
  FD_SET(port, &files);
  select(port + 1, &files, NULL, NULL, &(struct timeval){span().tv_sec, span().tv_nsec / 1000});
}

static void in_epoll(void) {
  struct epoll_event event = {.events = EPOLLIN};
  const int files = epoll_create1(0);
  epoll_ctl(files, EPOLL_CTL_ADD, port, &event);
  epoll_wait(files, &event, 1, milliseconds);
}

static void in_futex(void) {
  syscall(SYS_futex, &(int){0}, FUTEX_WAIT_PRIVATE, 0, (struct timespec[]){span()});
}

static void in_semaphore(void) {
  sem_t semaphore;
  sem_init(&semaphore, 0, 0);
  sem_timedwait(&semaphore, (struct timespec[]){deadline(CLOCK_REALTIME)});
}

static sigset_t blocked_signal(void) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGUSR1);
  sigprocmask(SIG_BLOCK, &set, NULL);
  return set;
}

static void in_sigtimedwait(void) {
  sigtimedwait((sigset_t[]){blocked_signal()}, NULL, (struct timespec[]){span()});
}

static void for_timerfd(void) {
  const int timer = timerfd_create(CLOCK_MONOTONIC, 0);
  timerfd_settime(timer, 0, &(struct itimerspec){.it_value = span()}, NULL);
  read(timer, &(uint64_t){0}, sizeof(uint64_t));
}

static void for_posix_timer(void) {
  const sigset_t set = blocked_signal();
  timer_t timer = NULL;
  timer_create(CLOCK_BOOTTIME,
               &(struct sigevent){.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGUSR1}, &timer);
  timer_settime(timer, 0, &(struct itimerspec){.it_value = span()}, NULL);
  sigwaitinfo(&set, NULL);
  timer_delete(timer);
}

/* VTIME counts in tenths of a second, up to 255. */
static void in_vtime(void) {
  struct termios settings;
  tcgetattr(port, &settings);
  cfmakeraw(&settings);
  settings.c_cc[VMIN] = 0;
  settings.c_cc[VTIME] = milliseconds < 1000 ? 1 : 255;
  tcsetattr(port, TCSANOW, &settings);
  read(port, &(char){0}, 1);
}

static long microseconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000 + time.tv_nsec / 1000;
}

static void measure(void (*wait)(void), int length, int signal_period) {
  const long start = microseconds();
  const struct timeval period = {0, signal_period * 1000L};
  setitimer(ITIMER_REAL, &(struct itimerval){period, period}, NULL);
  milliseconds = length;
  errno = 0;
  wait();
  const int error = errno;
  setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
  printf(" %d %ld", error, microseconds() - start);
}

static void ignore(int signal) { (void)signal; }

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  port = open(argv[1], O_RDWR | O_NOCTTY);
  if (port < 0) return 2;
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore}, NULL);
  const struct {
    const char* name;
    void (*wait)(void);
  } ways[] = {
      {"nanosleep", in_nanosleep}, {"calendar", until_calendar}, {"poll", in_poll},
      {"ppoll", in_ppoll},         {"select", in_select},        {"epoll", in_epoll},
      {"futex", in_futex},         {"semaphore", in_semaphore},  {"sigtimedwait", in_sigtimedwait},
      {"timerfd", for_timerfd},    {"timer", for_posix_timer},   {"vtime", in_vtime}};
  for (size_t n = 0; n < sizeof ways / sizeof *ways; ++n) {
    printf("%s", ways[n].name);
    measure(ways[n].wait, 50, 0);
    measure(ways[n].wait, 3600000, 20);
    printf("\n");
  }
  return 0;
}
