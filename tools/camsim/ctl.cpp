#include <memory>
#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/names.hpp"
#include "sim/formats/base64.hpp"
#include "sim/host/control/control_client.hpp"
#include "tools/camsim/commands.hpp"

namespace camsim::cli {
namespace {

using nlohmann::json;

class Ctl : public Command {
 public:
  Ctl()
      : Command({"ctl", "Read, set, reset or pause a running board",
                 "camsim ctl get field\ncamsim ctl set ED0=0 ED1=0\ncamsim ctl snap now.png"}) {
    arguments_ = {{"ACTION", "",
                   "get NAME..., set NAME=VALUE..., snap FILE, reset, pause, step TIME, wait TIME, "
                   "resume or speed N",
                   &action_, true},
                  {"ARGUMENTS", "", "", &words_},
                  {"--control", "PATH",
                   "The board's socket; by default CAMSIM_CONTROL, or the only board", &control_}};
  }

  int run() override {
    const std::vector<std::string> actions{"get",  "set",  "snap",   "reset", "pause",
                                           "step", "wait", "resume", "speed"};
    const std::string& action = actions[choose("action", action_, actions)];
    if (action == "get") {
      get();
    } else if (action == "set") {
      set();
    } else if (action == "snap") {
      snap();
    } else if (action == "step" || action == "wait" || action == "speed") {
      const char* key = action == "speed" ? "speed" : "time";
      if (words_.empty()) fail("{} needs a {}", action, key);
      ControlClient(control_).call({{"call", action}, {key, join(words_, " ")}});
    } else {
      if (!words_.empty()) fail("{} takes no arguments", action);
      ControlClient(control_).call({{"call", action}});
    }
    return success;
  }

 private:
  void get() const {
    if (words_.empty()) fail("get needs a NAME");
    ControlClient board(control_);
    for (const std::string& name : words_) {
      const json value = board.call({{"call", "get"}, {"name", name}}).at("value");
      print_line(value.is_string() ? value.get<std::string>() : format_number(value));
    }
  }

  void set() const {
    if (words_.empty()) fail("set needs NAME=VALUE");
    json values;
    json order;
    for (const std::string& word : words_) {
      const Assignment assignment = Assignment::parse(word, quote(word));
      values[assignment.name] = assignment.value;
      order.push_back(assignment.name);
    }
    ControlClient(control_).call({{"call", "set"},
                                  {"values", values},
                                  {"order", order},
                                  {"folder", std::filesystem::current_path()}});
  }

  void snap() const {
    if (words_.size() != 1) fail("snap needs one FILE");
    const std::string extension = extension_of(words_[0]);
    AtomicFile file(words_[0]);
    const json reply = ControlClient(control_).call(
        {{"call", "snap"}, {"format", extension.empty() ? "png" : extension}});
    file.write(from_base64(reply.at("data").get<std::string>()));
    file.commit();
  }

  std::string action_;
  std::vector<std::string> words_;
  std::string control_;
};

}  // namespace

std::unique_ptr<Command> ctl_command() { return std::make_unique<Ctl>(); }

}  // namespace camsim::cli
