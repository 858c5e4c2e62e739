// The real edges of some of a file's wires: repeated values and glitches of no width are dropped.
#pragma once

#include <span>

#include "sim/wave/readers/reader.hpp"

namespace camsim::wave {

struct Edge {
  Time at;
  int pin;  ///< The index in the list of wires that was asked for.
  Level level;
  Level was;

  bool rises() const { return was == Level::low && level == Level::high; }
  bool falls() const { return was == Level::high && level == Level::low; }
};

class Edges {
 public:
  /// A wire of -1 is a pin that the file lacks, and a wire may be an `inverse_of` another. Every
  /// pin starts out unknown.
  Edges(Reader& reader, const std::vector<int>& wires);

  /// Null at the end.
  const Edge* peek() { return next_ != last_ || refill() ? next_ : nullptr; }
  void pop() { ++next_; }

  /// The edges that are already read, from the next one on.
  std::span<const Edge> at_hand() const { return {next_, last_}; }
  void skip_to(const Edge* edge) { next_ = edge; }

  template <typename Visit>
  void for_each(Visit visit) {
    for (const Edge* edge = peek(); edge != nullptr; pop(), edge = peek()) visit(*edge);
  }

 private:
  struct Pin {
    Level level = Level::unknown;
    Time changed = never;
    Edge* edge = nullptr;  ///< Its edge at `changed`.
    int next_on_wire = -1;
    bool inverted = false;
  };

  bool refill();

  void apply_changes();
  void invert_batch();

  Reader& reader_;
  std::vector<int> first_pin_of_wire_;
  std::vector<Pin> pins_;
  std::vector<Change> changes_;
  std::size_t applied_ = 0;
  std::vector<Edge> edges_;
  const Edge* next_ = nullptr;
  Edge* last_ = nullptr;  ///< Just past the batch.
  bool has_glitches_ = false;
  bool has_inverted_ = false;
  bool ended_ = false;
};

}  // namespace camsim::wave
