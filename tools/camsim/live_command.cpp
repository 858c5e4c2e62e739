#include "tools/camsim/live_command.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/host/link/board_link.hpp"
#include "sim/host/live/server.hpp"

namespace camsim::cli {

LiveCommand::LiveCommand(Help help) : BoardCommand(std::move(help)) {
  arguments_.insert(arguments_.end(),
                    {{"--control", "PATH", "A fixed name for the control socket", &control_},
                     {"--speed", "N|max", "Simulated seconds per second; 1 by default", &speed_},
                     {"--paused", "", "Time passes only when a client asks for it", &paused_},
                     {"--cold", "", "Let hosts in at power-on, not after it", &cold_}});
  // The serial port comes last, because scripts take its link for the sign that the board is up.
  for (const auto make : {output_feature, report_feature, serial_feature}) {
    for (Argument& argument : features_.emplace_back(make())->arguments())
      arguments_.push_back(std::move(argument));
  }
}

LiveFeature::Claim LiveCommand::claim_on_standard_output() const {
  auto claim = LiveFeature::Claim::none;
  for (const auto& feature : features_)
    claim = std::max(claim, feature->claim_on_standard_output());
  return claim;
}

int LiveCommand::with_server(const std::function<int(Server&)>& work) {
  const double speed =
      speed_.empty() ? default_speed_ : within("--speed", [&] { return parse_speed(speed_); });
  const BoardOptions options = board_options();
  EnteredSimulation simulation(options);
  Server server(simulation, control_, speed);
  server.pacer().set_paused(paused_);
  for (const auto& feature : features_) feature->at_power_on(server, options);
  if (!cold_) simulation.finish_power_on();
  for (const auto& feature : features_) feature->when_ready(server);
  add_node_calls(server);
  int status = work(server);
  server.shut_down();
  for (const auto& feature : features_) status = feature->judge(server, status);
  return status;
}

}  // namespace camsim::cli
