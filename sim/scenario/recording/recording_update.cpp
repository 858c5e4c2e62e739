#include "sim/scenario/recording/recording_update.hpp"

#include <algorithm>

#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/scenario/recording/versions.hpp"

namespace camsim::scenario {
namespace {

bool is_as_recorded(const Node& expect) {
  return expect.kind() == Node::Kind::scalar && !expect.mentions("?");
}

/// A recorder gives each write and each read a message of its own.
bool is_message_as_recorded(const Node& message) {
  const Node* expect = message.find("expect");
  return message.entries().size() == 2 && (expect == nullptr || is_as_recorded(*expect));
}

std::string hex_or_none(ByteView bytes) { return bytes.empty() ? "none" : to_hex(bytes); }

std::string change_of(std::string_view what, std::string_view old, std::string_view seen) {
  return fmt::format("{} was {}, and is now {}", what, old, seen);
}

}  // namespace

bool is_recording(const Node& document, std::size_t size) {
  // Several cases of one file could not all rewrite it.
  if (document.find("seed") == nullptr || document.find("sweep") != nullptr) return false;
  if (!version_of(document) || !steps_named(document, "repair").empty()) return false;
  if (!steps_named(document, "wait").empty() && wait_in_picoseconds(document) == nullptr)
    return false;
  return size > longest_recording ||
         std::ranges::any_of(steps_named(document, "fingerprint"), [](const Node* step) {
           return step->find("pins") != nullptr && step->find("picture") != nullptr;
         });
}

RecordingUpdate::RecordingUpdate(std::string text, const Node& document) : edits_(std::move(text)) {
  const std::string newest = std::to_string(newest_version);
  const int old = version_of(document).value_or(newest_version);
  if (old == newest_version) return;
  const std::string note = change_of("the version", std::to_string(old), newest);
  if (const Node* version = document.find("version")) {
    edits_.set_value(*version, newest, note);
  } else {
    edits_.insert_entry(document, document.at("board"), "version: " + newest, note);
  }
}

bool RecordingUpdate::take_bytes(const Node& expect, ByteView seen) {
  if (!is_as_recorded(expect)) return false;
  const BytePattern old = BytePattern::or_none(expect.text());
  if (!old.matches(seen)) {
    edits_.set_value(expect, hex_or_none(seen),
                     change_of("the reply", hex_or_none(old.exact()), hex_or_none(seen)));
  }
  return true;
}

bool RecordingUpdate::take_transfer(const Node& step, const I2cTransfer& result) {
  const std::vector<Node>& messages = step.at("messages").items();
  if (!std::ranges::all_of(messages, is_message_as_recorded)) return false;
  take_status(step, result.status);
  for (std::size_t n = 0; n < messages.size(); ++n) {
    if (result.status != I2cStatus::ok) {
      take_unanswered(messages[n]);
    } else if (result.messages[n].read) {
      take_read(messages[n], result.messages[n].data);
    }
  }
  return true;
}

void RecordingUpdate::take_status(const Node& step, I2cStatus seen) {
  const Node* status = step.find("status");
  const std::string old = status != nullptr ? status->text() : "ok";
  const std::string name(to_string(seen));
  if (same_name(old, name)) return;
  const std::string note = change_of("the transfer's status", old, name);
  status != nullptr ? edits_.set_value(*status, name, note)
                    : edits_.insert_entry(step, step.at("at_once"), "status: " + name, note);
}

void RecordingUpdate::take_read(const Node& message, ByteView seen) {
  if (const Node* expect = message.find("expect")) {
    take_bytes(*expect, seen);
  } else if (!seen.empty()) {
    edits_.set_key(message.at("read"), "expect");
    edits_.set_value(message.at("read"), to_hex(seen),
                     change_of("the reply", "none", to_hex(seen)));
  }
}

/// A read in a transfer that failed has no bytes to expect, and keeps only their number.
void RecordingUpdate::take_unanswered(const Node& message) {
  const Node* expect = message.find("expect");
  const Bytes old = expect != nullptr ? BytePattern::or_none(expect->text()).exact() : Bytes();
  if (old.empty()) return;
  edits_.set_key(*expect, "read");
  edits_.set_value(*expect, std::to_string(old.size()),
                   change_of("the reply", to_hex(old), "none"));
}

void RecordingUpdate::take_fingerprint(const Node& entry, const std::string& seen) {
  if (same_name(entry.text(), seen)) return;
  edits_.set_value(entry, "'" + seen + "'",
                   change_of("the fingerprint of the " + entry.key(), entry.text(), seen));
}

void RecordingUpdate::take_last_bytes(const Node& fingerprint, ByteView seen) {
  if (seen.empty()) return;
  edits_.insert_item(fingerprint,
                     fmt::format("serial: {{expect: {}, at_once: true}}", to_hex(seen)),
                     change_of("the reply", "none", to_hex(seen)));
}

}  // namespace camsim::scenario
