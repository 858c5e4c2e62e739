// A plug-in has its own copy of the models and of Board, and shares only SystemC and the standard
// library with camsim. So it needs no symbol of ours, and serves the command and libcamsim alike.
#include "sim/host/os/plugins.hpp"

#include <dlfcn.h>
#include <link.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "sim/base/error.hpp"
#include "sim/base/files.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/plugin_stamp.hpp"

namespace camsim {
namespace {

constexpr std::size_t largest_plugin = std::size_t{1} << 30;
constexpr std::string_view own_stamp = CAMSIM_STAMP(CAMSIM_RELEASE, CAMSIM_BUILD);

/// The loader would map the missing part, and the first touch of it would end the process.
bool is_cut_short(std::string_view bytes) {
  ElfW(Ehdr) header{};
  if (bytes.size() < sizeof header) return true;
  std::memcpy(&header, bytes.data(), sizeof header);
  return header.e_shoff + std::size_t{header.e_shnum} * header.e_shentsize > bytes.size();
}

/// From the file's bytes, because to load a plug-in is to run it, and one that was built for
/// another release may bring a second SystemC into the process.
void check_stamp(const Path& file) {
  if (!is_regular_file(file)) fail("this is not a plain file");
  const std::string bytes = read_file(file, largest_plugin);
  constexpr std::string_view start = CAMSIM_STAMP_START;
  const std::size_t at = bytes.find(start);
  if (!bytes.starts_with(ELFMAG) || at == bytes.npos)
    fail("this is not a board that camsim_add_board has built");
  constexpr std::size_t longest_stamp = 200;
  const std::string found = bytes.substr(at + start.size(), longest_stamp);
  const std::string stamp = found.substr(0, found.find('\0'));
  if (stamp != own_stamp) {
    fail("it was built for camsim {}, but this is camsim {}; build it again against this one",
         printable(stamp), own_stamp);
  }
  if (is_cut_short(bytes)) fail("the file is truncated");
}

Platform::Plugin load_plugin(const Path& file) {
  check_stamp(file);
  // Never closed: the catalogue refers to its code until the process ends.
  void* const library = dlopen(absolute(file).c_str(), RTLD_NOW | RTLD_LOCAL);
  void* const entry = library != nullptr ? dlsym(library, "camsim_plugin_board") : nullptr;
  if (entry == nullptr) fail("it cannot be loaded: {}", dlerror());
  return {file.string(), reinterpret_cast<decltype(Platform::Plugin::describe)>(entry)};
}

/// The file itself, or the plug-ins in a folder in the order of their names.
std::vector<Path> plugins_at(const Path& place) {
  std::error_code error;
  if (is_regular_file(place, error)) return {place};
  std::vector<Path> files;
  for (const auto& item : std::filesystem::directory_iterator(place, error)) {
    if (item.path().extension() == ".camsim") files.push_back(item.path());
  }
  if (error) fail("CAMSIM_BOARD_PATH names it, but it cannot be read: {}", error.message());
  if (files.empty()) fail("CAMSIM_BOARD_PATH names it, but it has no .camsim file");
  std::ranges::sort(files);
  return files;
}

}  // namespace

std::vector<Platform::Plugin> load_plugins_on_board_path() {
  std::vector<Platform::Plugin> plugins;
  const auto attempt = [&plugins](const Path& place, const auto& work) {
    try {
      work();
    } catch (const std::exception& error) {
      plugins.push_back({.file = place.string(), .refusal = error.what()});
    }
  };
  const char* const path = secure_getenv("CAMSIM_BOARD_PATH");
  for (const std::string& place : split(path != nullptr ? path : "", ":")) {
    attempt(place, [&] {
      for (const Path& file : plugins_at(place))
        attempt(file, [&] { plugins.push_back(load_plugin(file)); });
    });
  }
  return plugins;
}

}  // namespace camsim
