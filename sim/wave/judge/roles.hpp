// Finds the signals of one file that play the parts of a board's pins.
#pragma once

#include <functional>
#include <map>

#include "sim/wave/judge/selection.hpp"
#include "sim/wave/readers/edges.hpp"

namespace camsim::wave {

/// A vector's signals, by their indices.
using Bits = std::map<std::string_view, const Signal*>;

/// Of "D[7:0]", or of D0, D1 and so on. Empty if there are none.
Bits find_bits(const Reader& reader, std::string_view name);

struct Actor {
  const Signal* signal = nullptr;
  int wire = -1;  ///< The signal's, or its inverse.
};

/// The signal that `map` gives each of the roles. It may name the file's signal and the role in
/// either order, and may name vectors.
std::vector<Actor> mapped_actors(const Reader& reader, const std::vector<std::string>& roles,
                                 const std::vector<Mapping>& map);

/// Those of `map` that concern the roles, where the others may concern other pins.
std::vector<Mapping> mappings_for(const Reader& reader, const std::vector<std::string>& roles,
                                  std::vector<Mapping> map);

/// The wire for each role, or -1: as mapped, or else that of the pin with its name.
std::vector<int> wires_for(const Reader& reader, const std::vector<std::string>& roles,
                           const std::vector<Mapping>& map);

/// The signals that have levels.
std::vector<const Signal*> logic_signals(const Reader& reader);

/// For each signal its name, if that alone finds it, and otherwise its path.
std::vector<std::string> short_names(const Reader& reader);

/// What the reader has passed over of the selected signals, in words.
std::vector<std::string> notes_on_omissions(const Reader& reader, const Selection& selection);

using EdgeVisitor = std::function<void(const Edge&)>;

/// Visits the edges in the window, and those of one moment in the order of their pins, whatever the
/// file's. The levels at the window's start come as edges from x. Earlier edges go to `before`.
void for_each_edge(Reader& reader, const std::vector<int>& wires, const std::string& activity,
                   const EdgeVisitor& visit, const Window& window = {},
                   const EdgeVisitor& before = {});

}  // namespace camsim::wave
