// Records a recording anew: as it replays, what the board does takes the place of what was
// expected.
#pragma once

#include "models/common/i2c.hpp"
#include "sim/scenario/recording/document_edits.hpp"

namespace camsim::scenario {

/// Whether `--record` wrote this document, as far as its keys and steps show. `size` is its text's.
bool is_recording(const Node& document, std::size_t size);

/// Steps hand their results to this instead of judging them. A function that returns false has met
/// an expectation that no recorder writes, which the step must then judge as ever.
class RecordingUpdate {
 public:
  /// `document` has been parsed from `text`, and so must be the nodes of all steps.
  RecordingUpdate(std::string text, const Node& document);

  /// For the key `expect` of a `serial` or `microcomputer` step.
  bool take_bytes(const Node& expect, ByteView seen);
  /// For an `i2c` step that has `messages` and `at_once`.
  bool take_transfer(const Node& step, const I2cTransfer& result);
  /// For the key `pins` or `picture` of a `fingerprint` step.
  void take_fingerprint(const Node& entry, const std::string& seen);
  /// Adds a step ahead of `fingerprint`, for serial bytes that no earlier step has expected.
  void take_last_bytes(const Node& fingerprint, ByteView seen);

  /// The text of the new recording, which is of the newest version, and a note on each change.
  DocumentEdits::Result result() const { return edits_.apply(); }

 private:
  void take_status(const Node& step, I2cStatus seen);
  void take_read(const Node& message, ByteView seen);
  void take_unanswered(const Node& message);

  DocumentEdits edits_;
};

}  // namespace camsim::scenario
