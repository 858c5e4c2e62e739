#pragma once

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <stdexcept>

namespace camsim {

/// Something that the user can put right. The command prints it and exits with 2.
class InputError : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

/// Throws an InputError with a message that is formatted as by fmt::format.
template <typename... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
  throw InputError(fmt::format(format, std::forward<Args>(args)...));
}

/// Throws an InputError with the formatted message, a colon, and the meaning of errno.
template <typename... Args>
[[noreturn]] void fail_errno(fmt::format_string<Args...> format, Args&&... args) {
  const char* cause = std::strerror(errno);
  fail("{}: {}", fmt::format(format, std::forward<Args>(args)...), cause);
}

/// Returns what `work` returns. If it throws InputError, the message gets `where` in front.
template <typename Work>
decltype(auto) within(const std::string& where, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    fail("{}: {}", where, error.what());
  }
}

}  // namespace camsim
