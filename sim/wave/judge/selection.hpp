// What the names in a list of pins mean: in --pins and --ignore, and wherever else pins are listed.
#pragma once

#include "sim/wave/judge/request.hpp"
#include "sim/wave/readers/spelling.hpp"

namespace camsim::wave {

/// Names pins, vectors or scopes by the ends of their paths. It may have `*` and `?`, a set of
/// characters as in `XV[1-3]`, or a range of numbers as in `D[7:4]` and `A[0-15]`; or be the word
/// "all".
class PinPattern {
 public:
  /// How brackets are read.
  enum class Brackets {
    index,  ///< As part of a name: "P[12]" is bit 12 of P.
    set,    ///< As in a shell: "P[12]" and "P[1-12]" are P1 and P2. Only "P[1:12]" is a range.
    range   ///< As `set`, but "P[1-12]" is P1 to P12.
  };

  /// The strictest reading of `text` that fits one of `paths`, if there is any. `tops` are scopes
  /// such as "tb." that hold a whole file, for whose names `*1` is not meant.
  static std::optional<PinPattern> strictest(const std::string& text,
                                             std::span<const std::string_view> paths,
                                             const std::vector<std::string>& tops = {},
                                             Brackets first = Brackets::index);

  bool fits(std::string_view path) const;
  /// The same pattern, with no regard to upper and lower case.
  PinPattern in_any_case() const;
  /// Logs a note for each end of a range in the pattern that none of `paths` has.
  void note_clipped_ranges(std::span<const std::string_view> paths) const;

 private:
  PinPattern(std::string text, Spelling spelling, Brackets brackets, std::vector<std::string> tops);

  std::string text_;
  Spelling spelling_;
  Brackets brackets_;
  std::vector<std::string> tops_;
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
  /// Fails if one of `request.pins` names nothing.
  Selection(const Request& request, std::initializer_list<const Reader*> files,
            const std::vector<std::string>& more = {});

  /// Whether a signal that goes by either name is chosen by --pins, and not left out by --ignore.
  bool has(std::string_view path, std::string_view other_path = {}) const;
  /// A selection for each name in --pins, in their order; without --pins, only this one.
  std::vector<Selection> for_each_name() const;

 private:
  std::vector<PinPattern> pins_;
  std::vector<PinPattern> ignored_;
};

}  // namespace camsim::wave
