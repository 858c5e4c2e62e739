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

/// No rule sees a pulse of no width, so those that read its pin have a gap.
void note_glitches(const Edges& edges, const std::vector<int>& wires, CheckResult& result) {
  for (const Source& source : result.casting.sources) {
    GlitchCount all;
    for (const int wire : source.wires) {
      const auto pin = std::ranges::find(wires, wire) - wires.begin();
      const GlitchCount own = edges.glitches(static_cast<int>(pin));
      all = {all.count + own.count, std::min(all.first, own.first)};
    }
    if (all.count == 0) continue;
    const std::string gap = fmt::format("{} of no width on {}, from {}",
                                        count_of(static_cast<double>(all.count), "pulse"),
                                        printable(source.name), with_digits(all.first));
    for (Outcome& outcome : result.outcomes) {
      if (outcome.rule->reads(source.name)) outcome.gaps.push_back(gap);
    }
  }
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
  edges.count_glitches_within(window.from, window.to);
  for (Tick batches = 1; edges.peek() != nullptr && edges.peek()->at <= window.to; ++batches) {
    const std::span<const Edge> batch = edges.at_hand();
    const auto past = std::ranges::upper_bound(batch, window.to, {}, &Edge::at);
    monitor.follow({batch.begin(), past});
    edges.skip_to(batch.data() + (past - batch.begin()));
    if (batches % 256 == 0) progress.show(reader->progress());
  }
  window.require_within(*reader);

  CheckResult result = monitor.finish(std::min(reader->end(), window.to));
  note_glitches(edges, monitor.wires(), result);
  result.omissions = omissions_of(*reader, monitor.wires());
  return result;
}

std::vector<Mapping> mappings_for(const RuleSet& rules, const Path& path, const Request& request) {
  return mappings_for(*open_waveform(path, request.reading), Casting::roles_of(rules), request.map);
}

}  // namespace camsim::wave
