#include <memory>
#include <nlohmann/json.hpp>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/traffic/captures/plain_log.hpp"
#include "sim/traffic/comparison.hpp"
#include "tools/camsim/captures/capture_command.hpp"
#include "tools/camsim/commands.hpp"

namespace camsim::cli {
namespace {

class Decode : public CaptureCommand {
 public:
  Decode()
      : CaptureCommand({"decode", "Print a capture of a real camera's bus as a traffic log",
                        "camsim decode ss11x serial.sr --map RXD=D0,TXD=D1 --compare"}) {
    reading_.add_to(arguments_, "A pin, and the capture's channel that has it");
    arguments_.insert(
        arguments_.end(),
        {{"--compare", "", "List the replies that differ from the model's; exit with 1 for any",
          &compare_},
         {"--all", "", "With --compare, print the whole log too", &all_},
         {"--record", "FILE", "Write the capture as a scenario that expects its replies", &record_},
         {"--bytes", "", "Only the bytes, as a plain log", &bytes_},
         {"--json", "", "For programs: one object a line", &json_}});
  }

  int run() override {
    if (bytes_ && (compare_ || json_ || !record_.empty()))
      fail("--bytes runs no model, so it does not go with --compare, --json or --record");
    if (!record_.empty()) within("--record", [&] { require_other_file(record_); });
    traffic::ReplayOptions options = replay_options();
    options.record = record_;
    const traffic::Probing probing(options.board);
    const std::unique_ptr<traffic::Capture> capture =
        open_bus(probing, {.map = reading_.map(), .reading = reading_.reading()});
    if (bytes_) {
      traffic::write_plain_log(*capture, print_line, probing.wiring);
      for (const std::string& note : capture->notes()) log_info(note);
      return success;
    }
    has_times_ = capture->timing() != traffic::Capture::Timing::none;
    std::vector<std::string> notes;
    try {
      notes = traffic::replay(*capture, probing, options,
                              [this](const traffic::Entry& entry) { print_entry(entry); });
    } catch (const InputError&) {
      write_lines();  // What came before a bad line still holds.
      throw;
    }
    write_lines();
    for (const std::string& note : notes) log_info(note);
    if (!compare_) {
      if (entries_ == 0) log_info("the capture has no traffic, and breaks no rule");
      return success;
    }
    if (comparison_.compared() == 0) fail("{}", nothing_to_compare(*capture));
    print_verdict();
    write_lines();
    return comparison_.differing() == 0 ? success : check_failed;
  }

 private:
  std::string nothing_to_compare(const traffic::Capture& capture) const {
    const std::string_view advice = capture.bus() == traffic::Capture::Bus::none
                                        ? "'camsim fit' holds the board's pins to a capture"
                                        : "without --compare, the log shows what it has";
    return fmt::format("{} has no reply of the board {} to compare; {}", files_.front(), board_,
                       advice);
  }

  /// One write for each line would take as long as the decoding.
  void add_line(std::string_view line) {
    if (unwritten_.size() > 1 << 14) write_lines();
    if (!unwritten_.empty()) unwritten_ += '\n';
    unwritten_ += line;
  }
  void write_lines() {
    if (!unwritten_.empty()) print_line(std::exchange(unwritten_, {}));
  }

  void print_json(const nlohmann::json& object) {
    add_line(object.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
  }

  void print_entry(const traffic::Entry& entry) {
    ++entries_;
    std::vector<traffic::Difference> differences;
    if (compare_) differences = comparison_.add(entry);
    if (compare_ && (all_ || json_)) differences = entry.differences;
    if (compare_ && !all_ && differences.empty()) return;
    if (json_) {
      nlohmann::json object = entry.event.json();
      if (!has_times_) object.erase("time");
      if (compare_) object["differences"] = traffic::to_json(differences);
      return print_json(object);
    }
    const std::string line = entry.event.line();
    add_line(has_times_ ? line : line.substr(line.find_first_not_of(' ', line.find(' '))));
    for (const traffic::Difference& difference : differences)
      add_line("    " + traffic::line_of(difference));
  }

  void print_verdict() {
    if (json_) return print_json(comparison_.json());
    for (const std::string& line : comparison_.summary()) add_line(line);
  }

  wave::FileArguments reading_;
  bool compare_ = false;
  bool all_ = false;
  bool bytes_ = false;
  bool json_ = false;
  std::string record_;
  std::string unwritten_;
  bool has_times_ = true;
  std::int64_t entries_ = 0;
  traffic::Comparison comparison_;
};

}  // namespace

std::unique_ptr<Command> decode_command() { return std::make_unique<Decode>(); }

}  // namespace camsim::cli
