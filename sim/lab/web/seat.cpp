#include "sim/lab/web/seat.hpp"

#include <algorithm>
#include <atomic>
#include <nlohmann/json.hpp>

#include "models/imaging/scene/scene.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/catalogue/catalogue.hpp"
#include "sim/host/control/child_camsim.hpp"
#include "sim/host/control/control_client.hpp"
#include "sim/lab/web/showcase.hpp"

namespace camsim::lab {

using nlohmann::json;

namespace {

/// The judge hears only of what is set, so nothing else may change the camera.
void keep_to_tools(const Lessons::Exercise& exercise, const std::string& call,
                   const json& request) {
  if (call == "reset" || call == "i2c" || call == "serial")
    fail("That is not among this exercise's tools.");
  if (call != "set") return;
  for (const auto& [name, value] : request.at("values").items()) {
    if (!has_name(exercise.tools, trim(name)))
      fail("{} is not among this exercise's tools.", quote(name));
  }
}

void hide_fault(const Lessons::Exercise& exercise, json& reply) {
  for (const char* list : {"values", "settings", "registers"}) {
    if (!reply.contains(list)) continue;
    json& items = reply[list];
    for (auto item = items.begin(); item != items.end();) {
      const std::string name = items.is_object() ? item.key() : item->value("name", "");
      item = has_name(exercise.hidden, name) ? items.erase(item) : std::next(item);
    }
  }
}

}  // namespace

struct Seat::Visit {
  explicit Visit(Path home) : socket(std::move(home)) {}
  Visit(const Visit&) = delete;

  ~Visit() {
    if (own_board) return;
    try {
      tell_board({{"call", "lab.forget"}});
    } catch (...) {  // The shared board has gone or is going, and its frames with it.
    }
  }

  json tell_board(json request) const {
    request["viewer"] = number;
    return ControlClient(socket).call(std::move(request));
  }

  static inline std::atomic<int> visits = 0;
  int number = ++visits;
  Path socket;
  TemporaryFolder scratch;
  std::unique_ptr<ChildCamsim> own_board;
  std::optional<std::size_t> lesson;
  std::optional<Lessons::Exercise> exercise;
  /// Each name's last value, in the order in which they were set. The seat's mutex guards it.
  std::vector<std::pair<std::string, std::string>> changes;
};

Seat::Seat(Path home, const Lessons& lessons)
    : home_(std::move(home)), lessons_(lessons), visit_(std::make_shared<Visit>(home_)) {}

Seat::~Seat() = default;

std::shared_ptr<Seat::Visit> Seat::present(Tick visit) const {
  const std::lock_guard lock(mutex_);
  if (visit != 0 && visit != visit_->number) throw Moved();
  return visit_;
}

bool Seat::is_at_home() const { return !present()->own_board; }

json Seat::place() const {
  const std::lock_guard lock(mutex_);
  json changes = json::array();
  for (const auto& [name, value] : visit_->changes) changes.push_back(json::array({name, value}));
  return {{"visit", visit_->number},
          {"fresh", fresh_},
          {"home", !visit_->own_board},
          {"lesson", visit_->lesson ? json(*visit_->lesson) : json()},
          {"changes", changes}};
}

json Seat::call(json request) {
  const std::string name = request.at("call");
  constexpr std::string_view passed_on[] = {"set",  "reset",  "pause", "resume", "step",
                                            "wait", "events", "i2c",   "serial"};
  if (!name.starts_with("lab.") && std::ranges::count(passed_on, name) == 0)
    fail("The page has no call {}.", quote(name));
  const auto visit = present(request.value("visit", 0));
  if (name == "set") request["from_page"] = true;
  if (visit->exercise) keep_to_tools(*visit->exercise, name, request);
  json reply = visit->tell_board(request);
  if (visit->exercise) hide_fault(*visit->exercise, reply);
  if (name != "set") return reply;

  const std::lock_guard lock(mutex_);
  for (const auto& [given, value] : request.at("values").items()) {
    const std::string key(trim(given));
    std::erase_if(visit->changes, [&](const auto& change) { return same_name(change.first, key); });
    visit->changes.emplace_back(key, value.is_string() ? value.get<std::string>() : value.dump());
  }
  return reply;
}

void Seat::open(const json& request) {
  auto visit = std::make_shared<Visit>(home_);
  std::vector<std::string> arguments;
  Path folder = ".";
  if (request.contains("lesson")) {
    const std::size_t lesson = visit->lesson.emplace(request.at("lesson"));
    arguments = lessons_.board_arguments(lesson, visit->scratch.path());
    folder = lessons_.file(lesson).parent_path();
    visit->exercise = lessons_.exercise(lesson);
  } else if (request.contains("board")) {
    arguments = {std::string(board_type(request.at("board").get<std::string>()).name)};
    for (const std::string& text : showcase(arguments.front()))
      arguments.push_back("--set=" + text);
  }
  if (!arguments.empty()) {
    // Paused, it costs nothing while its user reads.
    visit->socket = visit->scratch.path() / "control";
    arguments.insert(arguments.begin(), {"serve", "--paused", "--control", visit->socket});
    visit->own_board = std::make_unique<ChildCamsim>(arguments, folder);
    if (!visit->own_board->await_control_socket())
      fail("The board did not start: {}", visit->own_board->await_output());
  }
  const std::lock_guard lock(mutex_);
  std::swap(visit, visit_);
  fresh_ = false;
  // Now, and not when the last call to it ends: one may be waiting for it.
  if (visit->own_board) visit->own_board->stop();
}

void Seat::close() {
  const std::lock_guard lock(mutex_);
  if (visit_->own_board) visit_->own_board->stop();
}

json Seat::judge_repair(Tick visit) const {
  const auto open = present(visit);
  if (!open->exercise) fail("No exercise is open.");
  std::vector<std::string> changes;
  {
    const std::lock_guard lock(mutex_);
    for (const auto& [name, value] : open->changes)
      changes.push_back(fmt::format("{}={}", name, value));
  }
  return lessons_.judge(*open->lesson, changes);
}

void Seat::show_photograph(std::string_view bytes, Tick visit) {
  const auto open = present(visit);
  if (open->exercise) fail("A photograph is not among this exercise's tools.");
  const bool png = bytes.starts_with("\x89PNG");
  if (!png && !bytes.starts_with("\xFF\xD8")) fail("That is not a PNG or JPEG file.");
  const Path path = open->scratch.path() / (png ? "photograph.png" : "photograph.jpg");
  {
    const std::lock_guard lock(mutex_);
    write_file(path, bytes);
  }
  open->tell_board({{"call", "set"}, {"values", {{"scene", path}}}});
}

}  // namespace camsim::lab
