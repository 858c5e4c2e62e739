// A terminal's settings, through termios2, whose header cannot meet <termios.h>.
#pragma once

#include <optional>

namespace camsim {

struct LineSettings {
  std::optional<int> baud;  ///< Empty until a client has chosen one.
  int stop_bits;
};

LineSettings read_line_settings(int terminal);

/// Raw, eight bits, blocking reads, and no baud rate chosen.
void restore_line_settings(int terminal);

}  // namespace camsim
