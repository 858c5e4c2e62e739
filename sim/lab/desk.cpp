#include "sim/lab/desk.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "models/imaging/scene.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/catalogue.hpp"
#include "sim/host/control/control_client.hpp"

namespace camsim::lab {

using nlohmann::json;

namespace {

/// A scene is the one setting that can name a file.
void refuse_file_names(const json& values) {
  const auto& scenes = imaging::built_in_scene_names();
  for (const auto& [name, value] : values.items()) {
    if (!same_name(trim(name), "scene")) continue;
    if (!value.is_string() || std::ranges::count(scenes, value.get<std::string>()) == 0)
      fail("The page can choose a built-in scene or upload one, but not name a file.");
  }
}

}  // namespace

json Desk::tell_board(json request) {
  std::unique_lock lock(mutex_);
  ControlClient board(guest_ ? scratch_.path() / "control" : home_);
  lock.unlock();
  return board.call(std::move(request));
}

json Desk::call(json request) {
  const std::string name = request.at("call");
  if (name == "catalogue") {
    json boards = json::array();
    for (const BoardType& type : board_types()) boards.push_back(type.name);
    const std::lock_guard lock(mutex_);
    return {{"boards", boards},
            {"scenes", imaging::built_in_scene_names()},
            {"lessons", lessons_.list()},
            {"home", !guest_}};
  }
  if (name == "open") return open(request), json::object();
  if (name == "check") return lessons_.check(request.at("lesson"), request.at("choice"));

  constexpr std::string_view passed_on[] = {"set", "reset", "pause", "resume", "step", "events"};
  if (!name.starts_with("lab.") && std::ranges::count(passed_on, name) == 0)
    fail("The page has no call {}.", quote(name));
  if (name == "set") refuse_file_names(request.at("values"));
  return tell_board(std::move(request));
}

void Desk::go_home() {
  const std::lock_guard lock(mutex_);
  guest_.reset();
}

void Desk::open(const json& request) {
  const std::lock_guard lock(mutex_);
  guest_.reset();
  std::vector<std::string> arguments;
  Path folder = ".";
  if (request.contains("lesson")) {
    arguments = lessons_.board_arguments(request.at("lesson"), scratch_.path());
    folder = lessons_.file(request.at("lesson")).parent_path();
  } else if (request.contains("board")) {
    arguments = {std::string(board_type(request.at("board").get<std::string>()).name)};
  }
  if (arguments.empty()) return;
  arguments.insert(arguments.begin(), {"serve", "--control", scratch_.path() / "control"});
  auto guest = std::make_unique<ChildCamsim>(arguments, ChildCamsim::Files::sealed, folder);
  if (!guest->await_control_socket()) fail("The board did not start: {}", guest->await_output());
  guest_ = std::move(guest);
}

void Desk::show_photograph(std::string_view bytes) {
  const bool png = bytes.starts_with("\x89PNG");
  if (!png && !bytes.starts_with("\xFF\xD8")) fail("That is not a PNG or JPEG file.");
  const Path path = scratch_.path() / (png ? "photograph.png" : "photograph.jpg");
  {
    const std::lock_guard lock(mutex_);
    write_file(path, bytes);
  }
  tell_board({{"call", "set"}, {"values", {{"scene", path}}}});
}

}  // namespace camsim::lab
