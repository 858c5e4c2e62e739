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

template <typename... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
  throw InputError(fmt::format(format, std::forward<Args>(args)...));
}

/// Adds what errno says.
template <typename... Args>
[[noreturn]] void fail_errno(fmt::format_string<Args...> format, Args&&... args) {
  const char* cause = std::strerror(errno);
  fail("{}: {}", fmt::format(format, std::forward<Args>(args)...), cause);
}

/// Runs `work`, and puts `where` in front of any InputError's message.
template <typename Work>
decltype(auto) within(const std::string& where, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    fail("{}: {}", where, error.what());
  }
}

}  // namespace camsim
