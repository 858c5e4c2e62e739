#include "sim/wave/readers/reader.hpp"

#include <algorithm>
#include <cstdio>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/readers/csv_reader.hpp"
#include "sim/wave/readers/fst_reader.hpp"
#include "sim/wave/readers/pulses_reader.hpp"
#include "sim/wave/readers/vcd_reader.hpp"

namespace camsim::wave {

std::string matching_key(std::string_view name) {
  std::string key = lower_case(name);
  std::erase_if(key, [](char c) { return c == '[' || c == ']' || c == ' ' || c == '\\'; });
  return key;
}

int Reader::allocate_wires(int width) {
  if (width < 1 || width > widest_vector) fail("a signal has 1 to {} bits", widest_vector);
  return std::exchange(wire_count_, wire_count_ + width);
}

void Reader::declare(const std::string& scope, std::string_view reference, int width,
                     int first_wire) {
  if (signals_.size() + width > most_signals) fail("more than {} signals", most_signals);
  int left = width - 1;
  int right = 0;
  const auto bracket = reference.rfind('[');
  const bool has_range =
      bracket != std::string_view::npos &&
      std::sscanf(std::string(reference.substr(bracket)).c_str(), "[%6d:%6d]", &left, &right) == 2;
  if (!has_range) left = width - 1;
  std::string stem(has_range ? reference.substr(0, bracket) : reference);
  std::erase(stem, ' ');
  for (int n = 0; n < width; ++n) {
    const int index = left >= right ? left - n : left + n;
    const std::string name = width == 1 && index == 0 ? stem : fmt::format("{}[{}]", stem, index);
    signals_.push_back({scope + name, name, first_wire + n});
  }
}

const Signal* Reader::find(std::string_view name) const {
  const std::string tail = "." + matching_key(name);
  const auto depth = [](const Signal* signal) { return std::ranges::count(signal->path, '.'); };
  const Signal* best = nullptr;
  const Signal* rival = nullptr;
  for (const Signal& signal : signals_) {
    if (!("." + matching_key(signal.path)).ends_with(tail)) continue;
    if (best == nullptr || depth(&signal) < depth(best)) {
      best = &signal;
      rival = nullptr;
    } else if (depth(&signal) == depth(best) && signal.wire != best->wire) {
      rival = &signal;
    }
  }
  if (rival != nullptr && rival->path != best->path) {
    fail("{}: {} could be {} or {}; choose one with --map", path_.string(), quote(name),
         quote(best->path), quote(rival->path));
  }
  return best;
}

const Signal& Reader::at(std::string_view name) const {
  if (const Signal* signal = find(name)) return *signal;
  std::vector<std::string> names;
  names.reserve(signals_.size());
  for (const Signal& signal : signals_) names.push_back(signal.name);
  fail("{}: {}", path_.string(), unknown_name("pin", name, names));
}

std::unique_ptr<Reader> open_waveform(const Path& path) {
  const std::string extension = extension_of(path);
  if (extension == "fst") return open_fst(path);
  if (extension == "pulses") return open_pulses(path);
  if (extension == "csv") return std::make_unique<CsvReader>(path);
  return std::make_unique<VcdReader>(path);
}

}  // namespace camsim::wave
