// serve, and lab, which is serve with its page.
#include <memory>
#include <optional>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/signals.hpp"
#include "sim/host/live/server.hpp"
#include "sim/lab/lab_calls.hpp"
#include "sim/lab/web_server.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/live_command.hpp"

namespace camsim::cli {
namespace {

class Serve : public LiveCommand {
 public:
  explicit Serve(Help help) : LiveCommand(std::move(help)) {
    arguments_.push_back(
        {"--web", "[PORT]",
         "Serve the lab's page, on PORT or HOST:PORT; by default on a free port of 127.0.0.1",
         &web_});
    arguments_.push_back(
        {"--lessons", "PATH", "More lessons for the page: a file or a folder", &lessons_});
  }

  int run() override {
    return with_server([&](Server& server) {
      add_lab(server);
      server.start();
      const bool is_free = claim_on_standard_output() == LiveFeature::Claim::none;
      for (const auto& [name, value] : server.environment())
        (is_free ? print_line : log_info)(fmt::format("{}={}", name, value));
      log_info(fmt::format("{} is running{}; Ctrl-C stops it", server.simulation().board_name(),
                           page_ ? ": open " + page_->url() : ""));
      server.run(stop_requested);
      return success;
    });
  }

 protected:
  static constexpr std::string_view no_web = "off";
  std::string web_{no_web};

 private:
  void add_lab(Server& server) {
    lab::add_lab_calls(server);
    if (web_ == no_web) return;
    page_.emplace(web_.empty() ? "0" : web_, server.control().path(),
                  std::vector<Path>(lessons_.begin(), lessons_.end()));
    server.environment()["CAMSIM_WEB"] = page_->url();
  }

  std::vector<std::string> lessons_;
  std::optional<lab::WebServer> page_;  // It outlives the control socket, as it must.
};

class Lab : public Serve {
 public:
  Lab()
      : Serve({"lab", "Watch the pulses move the charge, in a browser",
               "camsim lab\ncamsim lab mb86s02 --web 8000"}) {
    arguments_.front().required = false;
    board_ = "cxd1261";
    web_ = "0";
  }
};

}  // namespace

std::unique_ptr<Command> serve_command() {
  return std::make_unique<Serve>(
      Command::Help{"serve", "Run a board in real time until Ctrl-C",
                    "camsim serve ss11x --serial /tmp/camera --eeprom camera.bin"});
}

std::unique_ptr<Command> lab_command() { return std::make_unique<Lab>(); }

}  // namespace camsim::cli
