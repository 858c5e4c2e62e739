#include "sim/wave/check/check.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/progress.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/check/monitor.hpp"
#include "sim/wave/judge/roles.hpp"
#include "sim/wave/readers/spelling.hpp"

namespace camsim::wave {
namespace {

/// What the reader has passed over of the whole file, or of the signals on these wires.
std::vector<std::string> omissions_of(const Reader& reader, const std::vector<int>& wires) {
  std::vector<bool> is_read(reader.wire_count());
  for (const int wire : wires) {
    if (wire >= 0) is_read[wire % reader.wire_count()] = true;
  }
  std::vector<std::string> lines;
  for (const Omission& omission : reader.omissions()) {
    const bool matters = std::ranges::any_of(reader.signals(), [&](const Signal& signal) {
      return is_read[signal.wire] &&
             (signal.path == omission.path || BitName(signal.path).vector == omission.path);
    });
    if (omission.path.empty()) lines.push_back(omission.what);
    if (matters) lines.push_back(fmt::format("{} ({})", printable(omission.path), omission.what));
  }
  return lines;
}

}  // namespace

CheckResult check(const Path& path, std::shared_ptr<const RuleSet> rules, const Request& request) {
  const auto reader = open_waveform(path, request.reading);
  const Casting casting = Casting::of(*rules, *reader, request);
  const Window window = request.window(path);
  Monitor monitor(std::move(rules), casting, {reader->resolution(), reader->is_sampled()},
                  window.from);

  Progress progress("checking");
  Edges edges(*reader, monitor.wires());
  for (Tick batches = 1; edges.peek() != nullptr && edges.peek()->at <= window.to; ++batches) {
    const std::span<const Edge> batch = edges.at_hand();
    const auto past = std::ranges::upper_bound(batch, window.to, {}, &Edge::at);
    monitor.follow({batch.begin(), past});
    edges.skip_to(batch.data() + (past - batch.begin()));
    if (batches % 256 == 0) progress.show(reader->progress());
  }
  window.require_within(*reader);

  CheckResult result = monitor.finish(std::min(reader->end(), window.to));
  result.omissions = omissions_of(*reader, monitor.wires());
  return result;
}

std::vector<Mapping> mappings_for(const RuleSet& rules, const Path& path, const Request& request) {
  return mappings_for(*open_waveform(path, request.reading), Casting::roles_of(rules), request.map);
}

}  // namespace camsim::wave
