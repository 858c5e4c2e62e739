#include "sim/scenario/recording/document_edits.hpp"

#include <algorithm>
#include <map>

#include "sim/base/text.hpp"

namespace camsim::scenario {
namespace {

/// The length of the scalar that starts `text` and reads as `value`. Nothing if it has an escape,
/// an anchor or a tag, or is a block.
std::optional<std::size_t> length_of_scalar(std::string_view text, std::string_view value) {
  constexpr std::string_view blanks = " \t\r\n";
  const bool quoted = text.starts_with('"') || text.starts_with('\'');
  if (value.empty() && !quoted) return std::nullopt;
  std::size_t at = quoted ? 1 : 0;
  // Word by word, because a long scalar may be folded over several lines.
  for (const std::string& word : split(value, blanks)) {
    at = text.find_first_not_of(blanks, at);
    if (at == text.npos || !text.substr(at).starts_with(word)) return std::nullopt;
    at += word.size();
  }
  if (!quoted) return at;
  at = text.find_first_not_of(blanks, at);
  return at != text.npos && text[at] == text[0] ? std::optional(at + 1) : std::nullopt;
}

}  // namespace

void DocumentEdits::replace_scalar(const Node& node, std::string_view old, Edit edit) {
  const auto length = length_of_scalar(std::string_view(text_).substr(edit.from), old);
  if (!length && !unchangeable_) unchangeable_ = node;
  edit.to = edit.from + length.value_or(0);
  edits_.push_back(std::move(edit));
}

void DocumentEdits::set_value(const Node& entry, std::string yaml, std::string note) {
  replace_scalar(entry, entry.text(),
                 {.from = entry.offset(), .text = std::move(yaml), .note = std::move(note)});
}

void DocumentEdits::set_key(const Node& entry, std::string key) {
  replace_scalar(entry, entry.key(), {.from = entry.key_offset(), .text = std::move(key)});
}

std::string DocumentEdits::line_before(std::size_t offset) const {
  const std::string_view before = std::string_view(text_).substr(0, offset);
  return std::string(before.substr(before.find_last_of("\r\n") + 1));
}

std::string DocumentEdits::newline() const {
  const std::size_t at = text_.find_first_of("\r\n");
  return at == std::string::npos ? "\n"
                                 : text_.substr(at, text_.compare(at, 2, "\r\n") == 0 ? 2 : 1);
}

void DocumentEdits::insert_entry(const Node& map, const Node& before, const std::string& yaml,
                                 std::string note) {
  const std::size_t at = before.key_offset();
  const std::string separator =
      text_[map.offset()] == '{' ? ", " : newline() + std::string(line_before(at).size(), ' ');
  edits_.push_back({at, at, yaml + separator, std::move(note)});
}

void DocumentEdits::insert_item(const Node& before, const std::string& yaml, std::string note) {
  const std::size_t at = before.key_offset();
  const std::string dash = line_before(at);
  if (trim(dash) != "-" && !unchangeable_) unchangeable_ = before;
  edits_.push_back({at, at, yaml + newline() + dash, std::move(note)});
}

DocumentEdits::Result DocumentEdits::apply() const {
  if (unchangeable_)
    unchangeable_->fail("this cannot be rewritten in place; write it as the recorder does");
  std::multimap<std::size_t, const Edit*> in_order;
  for (const Edit& edit : edits_) in_order.emplace(edit.from, &edit);

  Result result;
  int line = 1;
  const auto append = [&, line_end = newline().back()](std::string_view part) {
    result.text += part;
    line += static_cast<int>(std::ranges::count(part, line_end));
  };
  const std::string_view old = text_;
  std::size_t done = 0;
  for (const auto& [from, edit] : in_order) {
    if (from < done) continue;  // An alias has led to the same scalar again.
    append(old.substr(done, from - done));
    if (!edit->note.empty()) result.notes.push_back({line, edit->note});
    append(edit->text);
    done = edit->to;
  }
  append(old.substr(done));
  return result;
}

}  // namespace camsim::scenario
