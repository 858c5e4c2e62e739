// Reads a waveform file of any format, and checks what must hold for them all.
#pragma once

#include "sim/wave/readers/reader.hpp"
#include "tests/fuzz/support/case.hpp"

namespace camsim::fuzz {

struct Waveform {
  std::vector<wave::Change> changes;
  std::optional<std::string> refusal;
  bool has_omissions = false;
};

/// Only its start, if it is long. A refusal must name the file, and with `has_lines` the line.
Waveform read_waveform(const Path& file, const wave::ReadOptions& options = {},
                       bool has_lines = true);
bool same_changes(const Waveform& a, const Waveform& b);

}  // namespace camsim::fuzz
