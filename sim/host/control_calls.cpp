#include "sim/host/control_calls.hpp"

#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/boards/description.hpp"

namespace camsim {

using nlohmann::json;

void add_board_calls(ControlServer& server, Simulation& simulation) {
  server.add("get", [&](const json& request, const ControlServer::Reply& reply) {
    const Value value = simulation.names().at(request.at("name").get<std::string>()).get();
    reply({{"value", value_to_json(value)}});
  });

  server.add("set", [&](const json& request, const ControlServer::Reply& reply) {
    if (!request.at("values").is_object()) fail("'values' must be an object");
    // All or nothing, and at one moment.
    std::vector<Action> actions;
    for (const auto& [name, value] : request.at("values").items()) {
      const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
      actions.push_back(
          simulation.names().prepare({name, text, "set", request.value("folder", "")}));
    }
    simulation.apply([&] {
      for (const Action& action : actions) action();
    });
    reply(json::object());
  });

  server.add("reset", [&](const json& /*request*/, const ControlServer::Reply& reply) {
    simulation.apply([&] { simulation.board().reset(); });
    reply(json::object());
  });
}

}  // namespace camsim
