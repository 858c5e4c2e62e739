// How two spellings of a signal's path are found to mean the same.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace camsim::wave {

/// From strict to loose. Each allows all that the one before it does.
enum class Spelling {
  exact,
  /// Also with or without escapes and blanks, `(3)` for `[3]`, and `/` or `|` between scopes.
  any_case,
  /// `D3` for `D[3]`.
  no_brackets
};

inline constexpr Spelling spellings[] = {Spelling::exact, Spelling::any_case,
                                         Spelling::no_brackets};

/// What is compared of `path` at that strictness.
std::string key_of(std::string_view path, Spelling spelling);

/// Whether equal keys are enough. They are not for `x1[10]` and `x11[0]`.
bool may_match(std::string_view path, std::string_view other, Spelling spelling);

/// How many scopes lie above it.
int depth_of(std::string_view key);

/// The indices of the paths that `name` fits best, as the whole or the tail: those in the strictest
/// spelling, and of these the ones nearest the top.
std::vector<std::size_t> best_fits(std::span<const std::string_view> paths, std::string_view name);

/// "D[3]" and "D3" are both bit 3 of "D". The index is empty for other names.
struct BitName {
  explicit BitName(std::string_view name);

  std::string_view vector;
  std::string_view index;
};

}  // namespace camsim::wave
