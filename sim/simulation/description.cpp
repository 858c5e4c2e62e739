#include "sim/simulation/description.hpp"

#include <nlohmann/json.hpp>

#include "sim/boards/catalogue/catalogue.hpp"

namespace camsim {

using nlohmann::json;

nlohmann::json describe_board(Simulation& simulation) {
  constexpr const char* directions[] = {"input", "output", "both"};
  json board{{"board", simulation.board_name()}};
  for (const char* list : {"pins", "settings", "registers", "probes", "constants"}) {
    board[list] = json::array();
  }

  for (const Entry& entry : simulation.names().all()) {
    json item{{"name", entry.name}, {"description", entry.description}};
    if (entry.kind == Entry::Kind::pin) {
      item["direction"] = directions[static_cast<int>(entry.pin.direction)];
      if (entry.prepare) item["default"] = entry.pin.pulled_high ? 1 : 0;
    } else if (entry.kind == Entry::Kind::setting) {
      item["default"] = value_to_json(entry.get());
    } else if (entry.kind == Entry::Kind::field) {
      item["address"] = entry.address;
    }
    if (const Field* field = entry.field) {
      item["width"] = field->bits.width;
      item["default"] = field->initial & ((1 << field->bits.width) - 1);
      item["origin"] = to_string(field->spec->origin);
      item["access"] = to_string(field->spec->access);
      if (!field->spec->inert.empty()) item["inert"] = field->spec->inert;
    }
    board[std::string(to_string(entry.kind)) + "s"].push_back(std::move(item));
  }

  for (const Constant& constant : simulation.constants().all()) {
    if (simulation.names().find(constant.name) != nullptr) continue;  // A register's default.
    board["constants"].push_back(
        {{"name", constant.name},
         {"default", constant.value},
         {"origin", constant.is_switch ? "switch" : to_string(constant.origin)},
         {"description", constant.description}});
  }
  return board;
}

json assumed_behaviour(const Simulation& simulation) {
  constexpr const char* kinds[] = {"chosen", "conflict", "left out"};
  json list = json::array();
  for (const auto table : board_type(simulation.board_name()).assumptions) {
    for (const Assumption& assumption : table) {
      list.push_back({{"topic", assumption.topic},
                      {"kind", kinds[static_cast<int>(assumption.kind)]},
                      {"description", assumption.text}});
    }
  }
  return list;
}

json value_to_json(const Value& value) {
  // By way of text, so that a whole number has no decimal point.
  return std::holds_alternative<double>(value) ? json::parse(to_string(value))
                                               : json(to_string(value));
}

}  // namespace camsim
