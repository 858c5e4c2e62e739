// --pins and --ignore.
#pragma once

#include "sim/wave/judge/request.hpp"
#include "sim/wave/readers/spelling.hpp"

namespace camsim::wave {

/// A pattern names pins, vectors or scopes by the ends of their paths, and may have `*` and `?`.
/// It is read in the strictest spelling in which it names anything.
class Selection {
 public:
  /// `more` are further names that a pattern may mean. Fails if one of `pins` names nothing.
  Selection(const Request& request, std::initializer_list<const Reader*> files,
            const std::vector<std::string>& more = {});

  /// For something that goes by either name.
  bool has(std::string_view path, std::string_view other_path = {}) const;

 private:
  struct Pattern {
    std::string text;
    Spelling spelling;
    std::vector<std::string> globs;

    Pattern(std::string pattern, Spelling strictness);
    bool names(std::string_view path) const;
  };

  static std::optional<Pattern> strictest(const std::string& text,
                                          const std::vector<std::string_view>& paths);

  std::vector<Pattern> pins_;
  std::vector<Pattern> ignored_;
};

}  // namespace camsim::wave
