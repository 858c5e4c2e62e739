// What the names in a list of pins mean: in --pins and --ignore, and wherever else pins are listed.
#pragma once

#include "sim/wave/judge/request.hpp"
#include "sim/wave/readers/spelling.hpp"

namespace camsim::wave {

/// Names pins, vectors or scopes by the ends of their paths. It may have `*` and `?`, a set of
/// characters as in `XV[1-3]`, or a range of bits as in `D[7:4]`; or be the word "all".
class PinPattern {
 public:
  /// What is tried first for "P[12]": bit 12 of P, or P1 and P2 in any case, as a shell has it.
  enum class Brackets { index, set };

  /// The strictest reading of `text` that fits one of `paths`, if there is any. `tops` are scopes
  /// such as "tb." that hold a whole file, for whose names `*1` is not meant.
  static std::optional<PinPattern> strictest(const std::string& text,
                                             std::span<const std::string_view> paths,
                                             const std::vector<std::string>& tops = {},
                                             Brackets first = Brackets::index);

  bool fits(std::string_view path) const;
  /// The same pattern, with no regard to upper and lower case.
  PinPattern in_any_case() const;

 private:
  PinPattern(std::string text, Spelling spelling, Brackets brackets, std::vector<std::string> tops);

  std::string text_;
  Spelling spelling_;
  Brackets brackets_;
  std::vector<std::string> tops_;
  std::optional<BitRange> bits_;
  std::vector<std::string> globs_;
};

/// The indices of those `names` of a board's pins that the pattern `text` fits, in rising order.
/// Fails with the nearest name if there are none.
std::vector<std::size_t> pins_named(const std::string& text, const std::vector<std::string>& names,
                                    PinPattern::Brackets first = PinPattern::Brackets::index);

/// A name in --ignore that fits nothing does no harm, so it gets this note and no error.
void note_nothing_to_ignore(const std::string& text);

/// The signals of a command's files that --pins and --ignore leave.
class Selection {
 public:
  /// `files` are all that the command reads. `more` are further names that a pattern may mean.
  /// Fails if one of `request.pins` names nothing, or if no file has a use for --rate.
  Selection(const Request& request, std::initializer_list<const Reader*> files,
            const std::vector<std::string>& more = {});

  /// Whether a signal that goes by either name is chosen by --pins, and not left out by --ignore.
  bool has(std::string_view path, std::string_view other_path = {}) const;

 private:
  std::vector<PinPattern> pins_;
  std::vector<PinPattern> ignored_;
};

}  // namespace camsim::wave
