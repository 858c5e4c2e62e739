#include "sim/host/exec/file_tree.hpp"

#include <deque>

#include "sim/base/files.hpp"
#include "sim/base/text.hpp"
#include "sim/host/exec/trapped_call.hpp"
#include "sim/host/system/processes.hpp"

namespace camsim {

std::string parent_of(std::string_view path) {
  return std::string(path.substr(0, path.rfind('/')));
}

std::string name_of(std::string_view path) { return std::string(path.substr(path.rfind('/') + 1)); }

void FileTree::add(const std::string& path, File entry) {
  const bool is_folder = entry.kind == File::Kind::folder;
  const File* old = find(path);
  if (is_folder && old != nullptr && old->present) return;
  if (is_folder && (path.empty() || access(path.c_str(), F_OK) == 0)) return;
  add(parent_of(path), {.kind = File::Kind::folder, .present = entry.present});
  if (old == nullptr || !old->present) entries_.insert_or_assign(path, std::move(entry));
}

void FileTree::add_link(const std::string& path, const std::string& target) {
  add(path, {File::Kind::link, Path(target).lexically_relative(parent_of(path))});
}

void FileTree::merge(const FileTree& other, bool present) {
  for (auto [path, entry] : other.entries_) {
    entry.present = present;
    // It has the folders on the way too, so the machine need not be asked again.
    const File* old = find(path);
    if (old == nullptr || !old->present) entries_.insert_or_assign(path, std::move(entry));
  }
}

const FileTree::File* FileTree::find(std::string_view path) const {
  const auto found = entries_.find(path);
  return found == entries_.end() ? nullptr : &found->second;
}

std::string FileTree::resolve(const std::string& folder, std::string_view path, bool follow_last,
                              const std::string& mounted) const {
  constexpr int most_links = 40;
  std::string place = folder == "/" ? "" : folder;
  std::deque<std::string> rest;
  const auto go_through = [&](std::string_view way) {
    if (way.starts_with('/')) place.clear();
    if (way.ends_with('/')) rest.emplace_front(".");
    const std::vector<std::string> names = split(way, "/");
    rest.insert(rest.begin(), names.begin(), names.end());
  };
  const auto ours = [&]() -> const File* {
    const File* entry = find(place);
    return entry != nullptr && (mounted.empty() || entry->kind == File::Kind::device) ? entry
                                                                                      : nullptr;
  };
  go_through(path);
  bool touched = ours() != nullptr;
  for (int links = 0; !rest.empty();) {
    const std::string name = std::move(rest.front());
    rest.pop_front();
    if (name == "..") place = parent_of(place);
    if (name == "." || name == "..") continue;
    const bool in_our_folder = ours() != nullptr;
    place += '/' + name;
    // Links in there mean something else to each process.
    if (place == "/proc") return "";

    const File* entry = ours();
    if (entry != nullptr ? !entry->present : in_our_folder) throw CallFailure{ENOENT};
    touched = touched || entry != nullptr;
    if (rest.empty() && !follow_last) break;
    std::string target;
    if (entry == nullptr) {
      target = link_target(
          place.starts_with("/dev/") || place.starts_with("/sys/") ? mounted + place : place);
      if (target.empty() && errno != EINVAL) return touched ? throw CallFailure{errno} : "";
    } else if (entry->kind == File::Kind::link) {
      target = entry->content;
    } else if (entry->kind != File::Kind::folder && !rest.empty()) {
      throw CallFailure{ENOTDIR};
    }
    if (target.empty()) continue;
    if (++links > most_links) return "";
    place = parent_of(place);
    go_through(target);
  }
  return !touched ? "" : place.empty() ? "/" : place;
}

}  // namespace camsim
