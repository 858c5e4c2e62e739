// A 32-bit program, without a C library so that it builds without multilib. A macro says what
// it does. It exits with the errno of its first failure.
enum { sys_exit = 1, sys_read = 3, sys_write = 4, sys_open = 5, sys_ioctl = 54 };
enum { read_only = 0, read_write = 2 };

static int call(int number, long a, long b, long c) {
  __asm__ volatile("int $0x80" : "+a"(number) : "b"(a), "c"(b), "d"(c) : "memory");
  return number;
}

static int must(int result) { return result < 0 ? call(sys_exit, -result, 0, 0) : result; }

void _start(void) {
#if defined SERIAL
  const int port = must(call(sys_open, (long)"/dev/ttyUSB0", read_write, 0));
  must(call(sys_write, port, (long)"\5\1\17\43\2", 5));
  char byte = 0;
  for (int n = 0; n < 3; ++n) must(call(sys_read, port, (long)&byte, 1));
  call(sys_write, 1, (long)&byte, 1);
#elif defined MODEM
  int lines = 0;
  must(call(sys_ioctl, 3, 0x5415, (long)&lines));  // TIOCMGET
#elif defined INHERITED
  must(call(sys_ioctl, 3, 0x0703, 0x61));  // I2C_SLAVE
#elif defined NODE
  must(call(sys_open, (long)"/dev/i2c-20", read_write, 0));
#else
  must(call(sys_open, (long)"/etc/passwd", read_only, 0));
#endif
  call(sys_exit, 0, 0, 0);
}
