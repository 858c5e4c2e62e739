// serve, and lab, which is serve with its page.
#include <memory>
#include <optional>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/stop.hpp"
#include "sim/boards/catalogue/catalogue.hpp"
#include "sim/host/live/board_group.hpp"
#include "sim/lab/calls/lab_calls.hpp"
#include "sim/lab/web/showcase.hpp"
#include "sim/lab/web/web_server.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/live_command.hpp"

namespace camsim::cli {
namespace {

Time parse_idle_time(std::string_view text) {
  const Time time = Duration(text).absolute();
  if (time < 1s) fail("give at least 1 s");
  return time;
}

class Serve : public LiveCommand {
 public:
  explicit Serve(Help help) : LiveCommand(std::move(help)) {
    arguments_.push_back(
        {"--web", "[PORT]",
         "Serve the lab's page, on PORT or HOST:PORT; by default on a free port of 127.0.0.1",
         &web_});
    arguments_.push_back({"--lessons", "PATH",
                          "More lessons and exercises for the page: a file or a folder",
                          &lessons_});
    arguments_.push_back(
        {"--seats", "N", "How many browsers the page serves at once; 40 by default", &seats_});
    arguments_.push_back({"--idle", "TIME",
                          "A browser that is away for this long loses its seat and its board; "
                          "15 min by default",
                          &idle_});
  }

  int run() override {
    BoardGroup group;
    const std::unique_ptr<LiveBoard> board = bring_up(group);
    group.start();
    const bool is_free = claim_on_standard_output() == LiveFeature::Claim::none;
    for (const auto& [name, value] : board->server.environment())
      (is_free ? print_line : log_info)(fmt::format("{}={}", name, value));
    log_info(fmt::format("{} is running{}; Ctrl-C stops it", board->simulation.board_name(),
                         page_ ? ": open " + page_->url() : ""));
    group.run(stop_requested);
    return shut_down(*board, success);
  }

 protected:
  static constexpr std::string_view no_web = "off";
  std::string web_{no_web};
  bool shares_home_ = true;

 private:
  void add_services(Server& server) override {
    lab::add_lab_calls(server);
    if (web_ == no_web) return;
    page_.emplace(web_.empty() ? "0" : web_,
                  lab::SeatPool::Options{
                      .home = server.control().path(),
                      .home_board = std::string(server.simulation().board_name()),
                      .lessons = {lessons_.begin(), lessons_.end()},
                      .seats = within("--seats", [&] { return parse_integer(seats_, 1, 200); }),
                      .idle = within("--idle", [&] { return parse_idle_time(idle_); }),
                      .shares_home = shares_home_});
    server.environment()["CAMSIM_WEB"] = page_->url();
  }

  std::vector<std::string> lessons_;
  std::string seats_ = "40";
  std::string idle_ = "15 min";
  std::optional<lab::WebServer> page_;  // It outlives the control socket, as it must.
};

class Lab : public Serve {
 public:
  Lab()
      : Serve({"lab", "Watch the pulses move the charge, in a browser",
               "camsim lab\ncamsim lab mb86s02 --web 8000"}) {
    arguments_.front().required = false;
    web_ = "0";
    shares_home_ = false;
  }

  int run() override {
    if (board_.empty()) board_ = board_types().front().name;
    return Serve::run();
  }

 private:
  BoardOptions board_options() const override {
    BoardOptions options = Serve::board_options();
    lab::add_showcase(options.board, options.set);
    return options;
  }
};

}  // namespace

std::unique_ptr<LiveCommand> live_serve_command() {
  return std::make_unique<Serve>(
      Command::Help{"serve", "Run a board in real time until Ctrl-C",
                    "camsim serve ss11x --serial /tmp/camera --eeprom camera.bin"});
}

std::unique_ptr<Command> serve_command() { return live_serve_command(); }

std::unique_ptr<Command> lab_command() { return std::make_unique<Lab>(); }

}  // namespace camsim::cli
