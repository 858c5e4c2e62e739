#include "sim/wave/judge/measure.hpp"

#include <array>
#include <cmath>
#include <optional>
#include <set>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/judge/roles.hpp"

namespace camsim::wave {
namespace {

enum MeasuredRole { hd_role, vd_role, cl_role, xsub_role, xsg1_role, xsg2_role, role_count };

/// Follows both of a pin's levels, because only the end shows which is the pulse.
class PinMeter {
 public:
  PinMeter(const Tally& empty, Time start) : halves_{Half(empty), Half(empty)}, last_edge_(start) {}

  void follow(const Edge& edge, Time line_start) {
    level_ = edge.level;
    if (!edge.rises() && !edge.falls()) {
      for (Half& half : halves_) half.started = never;
      return;
    }
    Half& starting = halves_[edge.rises() ? 1 : 0];
    Half& ending = halves_[edge.rises() ? 0 : 1];
    if (ending.started != never) ending.width.add(edge.at - ending.started);
    if (starting.started != never) starting.period.add(edge.at - starting.started);
    if (line_start != never) starting.phase.add(edge.at - line_start);
    ending.total += edge.at - std::exchange(last_edge_, edge.at);
    starting.started = edge.at;
    ++starting.count;
  }

  Measurements::Pin result(std::string name, Time end) {
    if (halves_[0].count + halves_[1].count == 0) {
      return {std::move(name), level_, 0, halves_[0].period, halves_[0].width, halves_[0].phase};
    }
    halves_[level_ == Level::high ? 1 : 0].total += end - last_edge_;
    // A clock's halves are equal but for rounding, and its pulse is then the high one.
    const bool high = halves_[1].total <= halves_[0].total + halves_[0].total / 20;
    const Half& half = halves_[high ? 1 : 0];
    return {std::move(name), high ? Level::high : Level::low, half.count, half.period, half.width,
            half.phase};
  }

 private:
  struct Half {
    explicit Half(const Tally& empty) : period(empty), width(empty), phase(empty) {}
    Tally period, width, phase;
    Time started = never;
    Time total{};
    Tick count = 0;
  };

  std::array<Half, 2> halves_;
  Level level_ = Level::unknown;
  Time last_edge_;
};

class ExposureMeter {
 public:
  void follow(const Edge& edge, Tally& exposure) {
    if (edge.pin == xsub_role && edge.rises()) starts_.fill(edge.at);
    if (edge.pin == xsub_role || !edge.falls()) return;
    // In field readout the second gate follows at once, and is the same exposure.
    const bool same_readout = last_readout_ != never && edge.at - last_readout_ < 1ms;
    const Time start = std::exchange(starts_[edge.pin - xsg1_role], edge.at);
    if (start != never && !same_readout) exposure.add(edge.at - start);
    last_readout_ = edge.at;
  }

 private:
  std::array<Time, 2> starts_{never, never};
  Time last_readout_ = never;
};

/// What is measured: the roles' wires, and then one for each name.
struct Subjects {
  std::vector<int> wires;
  std::vector<std::string> names;
  std::vector<std::string> notes;

  Subjects(const Reader& reader, const Request& request, const Selection& selection,
           const std::vector<std::string>& roles, const std::vector<Actor>& actors) {
    const std::vector<const Signal*> pins = logic_signals(reader);
    for (int n = 0; n < role_count; ++n)
      wires.push_back(actors[n].wire >= 0 ? actors[n].wire : namesake(reader, roles[n], pins));

    const std::vector<std::string> short_name = short_names(reader);
    std::vector<bool> seen(reader.wire_count());
    std::vector<std::string> values;
    std::set<std::string> aliases;
    std::set<std::string> taken;
    for (std::size_t n = 0; n < short_name.size(); ++n) {
      const Signal& signal = reader.signals()[n];
      const auto actor = std::ranges::find_if(actors, [&](const Actor& one) {
        return one.signal != nullptr && one.signal->wire == signal.wire;
      });
      const bool acts = actor != actors.end();
      if (!selection.has(signal.path, acts ? roles[actor - actors.begin()] : std::string_view()))
        continue;
      if (seen[signal.wire]) {
        if (!request.pins.empty() && !taken.contains(signal.name)) aliases.insert(signal.name);
        continue;
      }
      seen[signal.wire] = true;
      if (signal.kind != Signal::Kind::logic) {
        values.push_back(short_name[n]);
        continue;
      }
      wires.push_back(acts ? actor->wire : signal.wire);
      // The first to have a name keeps it. A file can even have a path twice.
      std::string name = signal.name;
      if (taken.contains(name)) name = signal.path;
      if (taken.contains(name)) name += fmt::format("#{}", names.size() + 1);
      names.push_back(*taken.insert(name).first);
    }
    if (!values.empty())
      notes.push_back("not measured, as they have no levels: " + some_of(values));
    if (!aliases.empty()) {
      notes.push_back("not listed, as they are other names of signals that are: " +
                      some_of({aliases.begin(), aliases.end()}));
    }
    if (names.empty()) fail("{}: there is no pin to measure", reader.path().string());
  }

  /// In a large design, several signals may happen to be called CL.
  int namesake(const Reader& reader, const std::string& role,
               const std::vector<const Signal*>& pins) {
    try {
      const Signal* signal = reader.find(role, pins);
      return signal != nullptr ? signal->wire : -1;
    } catch (const InputError& error) {
      notes.emplace_back(error.what());
      return -1;
    }
  }
};

/// A mapping can also invert any pin, or give it the name that `check` knows it by.
std::vector<std::string> roles_for(const Reader& reader, const std::vector<Mapping>& map) {
  std::vector<std::string> roles{"HD",   "VD",  "CL",  "XSUB", "XSG1", "XSG2", "CBLK",
                                 "SYNC", "XV1", "XV2", "XV3",  "XV4",  "H1",   "H2"};
  for (const Mapping& mapping : map) {
    const auto is_it = [&](const std::string& role) { return same_name(role, mapping.first); };
    if (mapping.first == mapping.second && std::ranges::none_of(roles, is_it))
      roles.push_back(reader.at(mapping.first).path);
  }
  return roles;
}

}  // namespace

std::optional<double> Measurements::lines_in(Time time) const {
  const auto line = locator.line_period();
  if (!line) return std::nullopt;
  return std::round(to_seconds(time) / to_seconds(*line) * 100) / 100;
}

Measurements measure(const Path& path, const Request& request) {
  const auto reader = open_waveform(path, request.reading);
  const std::vector<std::string> roles = roles_for(*reader, request.map);
  const std::vector<Actor> actors = mapped_actors(*reader, roles, request.map);
  // A role is a name for --pins only where --map has given it a signal.
  std::vector<std::string> mapped;
  for (std::size_t n = 0; n < roles.size(); ++n) {
    if (actors[n].signal != nullptr) mapped.push_back(roles[n]);
  }
  const Selection selection(request, {reader.get()}, mapped);
  const Subjects subjects(*reader, request, selection, roles, actors);
  const Window window = request.window(path);

  const Time slack = 2 * reader->resolution();
  // A file that states its clock has rounded that clock's edges.
  const Tally empty(slack, reader->clock_hertz().has_value());
  Measurements result{{}, Locator(reader->clock_hertz()), slack, {}, empty, empty, subjects.notes};
  std::vector<PinMeter> meters(subjects.names.size(), PinMeter(empty, window.from));

  ExposureMeter exposure;
  Time field_start = never;
  const auto follow = [&](const Edge& edge) {
    if (edge.pin >= role_count) {
      meters[edge.pin - role_count].follow(edge, result.locator.last_hd_fall());
    } else if (edge.pin >= xsub_role) {
      exposure.follow(edge, result.exposure);
    } else {
      result.locator.follow(edge.pin, edge);
      if (edge.pin != vd_role || !edge.falls()) return;
      if (field_start != never) result.field.add(edge.at - field_start);
      field_start = edge.at;
    }
  };
  for_each_edge(*reader, subjects.wires, "measuring", follow, window);

  const Time end = std::min(reader->end(), window.to);
  result.length = end - window.from;
  for (std::size_t n = 0; n < meters.size(); ++n)
    result.pins.push_back(meters[n].result(subjects.names[n], end));
  std::ranges::copy(notes_on_omissions(*reader, selection), std::back_inserter(result.notes));
  return result;
}

}  // namespace camsim::wave
