#include "sim/host/live/control_calls.hpp"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/host/live/server.hpp"
#include "sim/simulation/description.hpp"

namespace camsim {

using nlohmann::json;

namespace {

/// Whoever has the lab's page open must not reach this machine's files, or its standard input.
void refuse_file_names(const Names& names, const std::vector<Assignment>& assignments) {
  for (const Assignment& assignment : assignments) {
    const Property* property = names.find(assignment.name);
    if (property != nullptr && property->names_file &&
        std::ranges::count(property->choices, assignment.value) == 0)
      fail("The page can choose a built-in scene or upload one, but not name a file.");
  }
}
std::string text_of(const json& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}
}  // namespace

void add_board_calls(Server& server) {
  ControlServer& control = server.control();
  Simulation& simulation = server.simulation();

  control.add("info", [&](const json& /*request*/, const ControlServer::Reply& reply) {
    Board& board = simulation.board();
    json ports = json::array();
    if (board.serial() != nullptr) ports.push_back("serial");
    if (board.i2c() != nullptr) ports.push_back("i2c");
    if (board.spi() != nullptr) ports.push_back("spi");

    reply({{"version", control_protocol_version},
           {"board", simulation.board_name()},
           {"ports", ports},
           {"inputs", board.names().pins(true)},
           {"outputs", board.names().pins(false)},
           {"environment", server.environment()},
           {"paused", server.pacer().paused()}});
  });

  control.add("get", [&](const json& request, const ControlServer::Reply& reply) {
    const Value value = simulation.names().at(request.at("name").get<std::string>()).get();
    reply({{"value", value_to_json(value)}});
  });

  control.add("set", [&](const json& request, const ControlServer::Reply& reply) {
    if (!request.at("values").is_object()) fail("'values' must be an object");
    std::vector<Assignment> assignments;
    for (const auto& [name, value] : request.at("values").items())
      assignments.push_back({name, text_of(value), "set", request.value("folder", "")});
    if (request.value("from_page", false)) refuse_file_names(simulation.names(), assignments);
    // An object's keys have no order, and `mode` sets pins that a later value may set again.
    std::map<std::string, std::size_t> place;
    for (const std::string& name : request.value("order", std::vector<std::string>()))
      place.emplace(name, place.size() + 1);
    std::ranges::stable_sort(assignments, {},
                             [&](const Assignment& one) { return place[one.name]; });
    simulation.set(assignments);
    server.update_services();  // An unplugged port must have gone by the time of the reply.
    reply(json::object());
  });

  control.add("reset", [&](const json& /*request*/, const ControlServer::Reply& reply) {
    simulation.reset();
    reply(json::object());
  });
}

void add_time_calls(Server& server) {
  ControlServer& control = server.control();
  Pacer& pacer = server.pacer();
  const auto tell_time = [](const ControlServer::Reply& reply) {
    reply({{"time", to_seconds(now())}});
  };
  for (const bool pause : {true, false}) {
    control.add(pause ? "pause" : "resume",
                [=, &pacer](const json& /*request*/, const ControlServer::Reply& reply) {
                  pacer.set_paused(pause);
                  if (pause) pacer.expire_abandoned_waits();
                  tell_time(reply);
                });
    control.add(pause ? "step" : "wait", [=, &server, &pacer](const json& request,
                                                              const ControlServer::Reply& reply) {
      const Time time = server.simulation().resolve(Duration(text_of(request.at("time"))));
      if (pause) pacer.set_paused(true);
      pacer.add({.deadline = now() + time,
                 .then = [=] { tell_time(reply); },
                 .abandoned = server.control().caller_has_gone()});
    });
  }
  control.add("speed", [&pacer](const json& request, const ControlServer::Reply& reply) {
    pacer.set_speed(parse_speed(text_of(request.at("speed"))));
    reply(json::object());
  });
}

}  // namespace camsim
