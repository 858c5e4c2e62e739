#include "sim/boards/catalogue/catalogue.hpp"

#include <algorithm>
#include <iterator>
#include <map>

#include "sim/base/error.hpp"
#include "sim/base/platform.hpp"
#include "sim/base/text.hpp"

namespace camsim {

#define CAMSIM_BOARD(describe) BoardType describe();
#include "sim/boards/catalogue/boards.inc"
#undef CAMSIM_BOARD

namespace {

/// The name also has to serve for a SystemC module, a Verilog module and a file.
bool is_board_name(std::string_view name) {
  return !name.empty() && name[0] >= 'a' && name[0] <= 'z' &&
         name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") == name.npos;
}

struct Catalogue {
  Catalogue() {
    for (const Platform::Plugin& plugin : platform().load_plugins()) {
      try {
        add(plugin);
      } catch (const std::exception& error) {
        refusals.push_back(fmt::format("{}: {}", plugin.file, error.what()));
      }
    }
    std::ranges::copy_if(all, std::back_inserter(listed),
                         [](const BoardType& type) { return !type.is_part; });
  }

  void add(const Platform::Plugin& plugin) {
    if (plugin.describe == nullptr) fail("{}", plugin.refusal);
    BoardType type{};
    plugin.describe(&type);
    if (!is_board_name(type.name)) {
      fail(
          "a board's name is a lower-case letter and then such letters, digits and hyphens, not {}",
          quote(type.name));
    }
    if (type.make == nullptr) fail("its BoardType lacks 'make'");
    const auto namesake = std::ranges::find(all, type.name, &BoardType::name);
    if (namesake - all.begin() < own_count) {
      contested[type.name] = refusals.size();
      fail("camsim has a board {} of its own; give yours another name", type.name);
    }
    // Of two plug-ins with one name the first counts, as on any search path.
    if (namesake == all.end()) all.push_back(std::move(type));
  }

  std::vector<BoardType> all{
#define CAMSIM_BOARD(describe) describe(),
#include "sim/boards/catalogue/boards.inc"
#undef CAMSIM_BOARD
  };
  std::ptrdiff_t own_count = std::ssize(all);
  std::vector<BoardType> listed;
  std::vector<std::string> refusals;
  /// The index of the refusal, for each of our boards whose name a plug-in has too. To run ours in
  /// silence would mislead the plug-in's author.
  std::map<std::string_view, std::size_t> contested;
};

const Catalogue& catalogue() {
  static const Catalogue instance;
  return instance;
}

}  // namespace

std::span<const BoardType> board_types() { return catalogue().listed; }

std::span<const std::string> plugin_refusals() { return catalogue().refusals; }

const BoardType& board_type(std::string_view name) {
  const Catalogue& known = catalogue();
  std::vector<std::string> names(known.all.size());
  std::ranges::transform(known.all, names.begin(), &BoardType::name);
  if (!known.refusals.empty() && !has_name(names, trim(name)))
    fail("there is no board {}, and a plug-in was refused: {}", quote(name),
         join(known.refusals, "; "));
  const BoardType& type = known.all[choose("board", name, names)];
  if (known.contested.contains(type.name))
    fail("{}", known.refusals[known.contested.at(type.name)]);
  return type;
}

}  // namespace camsim
