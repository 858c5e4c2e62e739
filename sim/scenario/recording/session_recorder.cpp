#include "sim/scenario/recording/session_recorder.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/scenario/recording/versions.hpp"

namespace camsim::scenario {
namespace {

/// A JSON string is a YAML string too.
std::string yaml_text(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

/// No other text of a step has this, since `yaml_text` spells it out.
constexpr char heard_mark = '\1';

/// Those that are not the default, each after a comma.
std::string format_keys(const LineFormat& format) {
  std::string keys;
  if (format.baud) keys += fmt::format(", baud: {}", *format.baud);
  if (format.stop_bits != 1) keys += fmt::format(", stop_bits: {}", format.stop_bits);
  if (format.word.data_bits != 8) keys += fmt::format(", data_bits: {}", format.word.data_bits);
  if (format.word.parity != Parity::none)
    keys += fmt::format(", parity: {}", parity_names[static_cast<int>(format.word.parity)]);
  return keys;
}

Path eeprom_beside(Path scenario) { return scenario.replace_extension(".eeprom.bin"); }

}  // namespace

SessionRecorder::SessionRecorder(Simulation& simulation, const BoardOptions& options,
                                 const Path& path)
    : simulation_(simulation),
      path_(absolute(path)),
      file_(path),
      header_(header(options)),
      pins_(simulation.board()) {
  Board& board = simulation.board();
  if (!options.eeprom.empty()) {
    if (weakly_canonical(eeprom_beside(path_)) == weakly_canonical(options.eeprom))
      fail("the recording needs the name {} for itself", options.eeprom.string());
    first_eeprom_ = board.eeprom()->image();
  }
  simulation.on_set = [this](const std::vector<Assignment>& all) { add("set: " + map_of(all)); };
  simulation.on_reset = [this] { add("reset"); };
  if (board.serial() != nullptr) attach_serial(*board.serial());
  if (board.i2c() != nullptr) attach_i2c(*board.i2c());
  if (board.spi() != nullptr) attach_spi(*board.spi());
}

void SessionRecorder::detach() {
  Board& board = simulation_.board();
  simulation_.on_set = nullptr;
  simulation_.on_reset = nullptr;
  listener_.reset();
  if (HostSerial* cable = board.serial()) {
    cable->on_send = nullptr;
    cable->on_break = nullptr;
    cable->on_discard = nullptr;
  }
  if (board.i2c() != nullptr) board.i2c()->on_submit = nullptr;
  if (board.spi() != nullptr) board.spi()->on_submit = nullptr;
}

std::string SessionRecorder::file_name(const Path& file) const {
  return ("." / proximate(file, path_.parent_path())).string();
}

std::string SessionRecorder::value_of(const Assignment& assignment) const {
  const Property& property = simulation_.names().at(assignment.name);
  return property.names_file && property.names_file(assignment.value)
             ? file_name(assignment.folder / assignment.value)
             : assignment.value;
}

std::string SessionRecorder::map_of(const std::vector<Assignment>& assignments) const {
  std::vector<std::string> entries;
  for (auto one = assignments.begin(); one != assignments.end(); ++one) {
    const auto same = [&](const Assignment& later) { return same_name(later.name, one->name); };
    if (std::none_of(one + 1, assignments.end(), same))
      entries.push_back(one->name + ": " + yaml_text(value_of(*one)));
  }
  return "{" + join(entries, ", ") + "}";
}

std::string SessionRecorder::header(const BoardOptions& options) const {
  std::string text =
      fmt::format("name: {}\nversion: {}\nboard: {}\nseed: {}\n", yaml_text(path_.stem()),
                  newest_version, simulation_.board_name(), options.seed);
  if (!options.set.empty()) text += "set: " + map_of(options.set) + "\n";
  if (!options.at.empty()) text += "at:\n";
  for (const TimedAssignment& timed : options.at) {
    text += "  - " +
            yaml_text(fmt::format("{}:{}={}", timed.time_text, timed.assignment.name,
                                  value_of(timed.assignment))) +
            "\n";
  }
  for (const auto& [key, file] :
       {std::pair{"stimulus", options.stimulus},
        {"profile", options.profile},
        {"eeprom", options.eeprom.empty() ? Path() : eeprom_beside(path_)}}) {
    if (!file.empty()) text += fmt::format("{}: {}\n", key, yaml_text(file_name(file)));
  }
  const wave::Request& request = options.stimulus_request;
  if (!request.map.empty()) text += "map:\n";
  for (const wave::Mapping& mapping : request.map)
    text += "  - " + yaml_text(mapping.to_string()) + "\n";
  if (const auto rate = request.reading.rate) text += fmt::format("rate: {} Hz\n", *rate);
  if (const auto band = request.reading.threshold)
    text += fmt::format("threshold: {}V:{}V\n", band->lower, band->upper);
  return text + "steps:\n";
}

void SessionRecorder::attach_serial(HostSerial& cable) {
  listener_.emplace(cable, [this](Byte byte) {
    if (!full()) heard_.push_back(byte);
  });
  cable.on_send = [this](ByteView bytes, const LineFormat& format) {
    const std::string keys = format_keys(format);
    add(bytes.empty() ? fmt::format("serial: {{line: format{}}}", keys)
                      : fmt::format("serial: {{send: {}{}, at_once: true}}", to_hex(bytes), keys));
  };
  cable.on_break = [this](bool on) {
    add(on ? "serial: {line: break}" : "serial: {line: end-break}");
  };
  cable.on_discard = [this] { add("serial: {line: discard}"); };
}

SessionRecorder::Step SessionRecorder::i2c_step(const I2cTransfer& asked,
                                                const I2cTransfer& result) {
  const bool ok = result.status == I2cStatus::ok;
  Step step;
  std::vector<std::string> messages;
  for (std::size_t n = 0; n < asked.messages.size(); ++n) {
    const auto& [address, read, data] = (asked.messages[n].read ? result : asked).messages[n];
    const bool expects = read && ok && !data.empty();
    if (expects) step.heard.push_back(data);
    messages.push_back(fmt::format("{{address: 0x{:02X}, {}}}", address,
                                   expects ? fmt::format("expect: {}", heard_mark)
                                   : read  ? fmt::format("read: {}", data.size())
                                           : fmt::format("write: '{}'", to_hex(data))));
  }
  step.text =
      fmt::format("i2c: {{messages: [{}], {}{}at_once: true}}", join(messages, ", "),
                  asked.timeout ? fmt::format("timeout: {} ps, ", asked.timeout->count()) : "",
                  ok ? "" : fmt::format("status: {}, ", to_string(result.status)));
  return step;
}

void SessionRecorder::attach_i2c(HostI2c& bus) {
  bus.on_submit = [this](const I2cTransfer& asked) -> I2cMaster::Done {
    ++unanswered_;
    return [this, asked, &step = add(i2c_step(asked, asked))](const I2cTransfer& result) {
      step = i2c_step(asked, result);
      --unanswered_;
    };
  };
}

void SessionRecorder::attach_spi(HostSpi& port) {
  port.on_submit = [this](HostSpi::Packet& packet) {
    ++unanswered_;
    Step& step = add(fmt::format(
        "microcomputer: {{send: {}, hertz: {}, raw: {}, {}{}at_once: true}}",
        packet.bytes.empty() ? "''" : to_hex(packet.bytes), packet.hertz, !packet.waits_for_opening,
        packet.holds ? "hold: true, " : "",
        packet.pause > Time{} ? fmt::format("pause: {} ps, ", packet.pause.count()) : ""));
    packet.done = [this, &step, done = std::move(packet.done)](const Bytes& received) {
      if (!received.empty()) {
        step.text.insert(step.text.size() - 1, fmt::format(", expect: {}", heard_mark));
        step.heard = {received};
      }
      --unanswered_;
      done(received);
    };
  };
}

bool SessionRecorder::full() const { return size_ > longest_recording; }

void SessionRecorder::push(Step step) {
  size_ += step.text.size() + sizeof "  - ";
  for (const Bytes& bytes : step.heard) size_ += 3 * bytes.size();
  steps_.push_back(std::move(step));
}

void SessionRecorder::wait_until_now() {
  // In pieces that a double holds exactly.
  constexpr Time longest = std::chrono::hours(1);
  while (recorded_until_ < now()) {
    const Time time = std::min(now() - recorded_until_, longest);
    push({fmt::format("wait: {} ps", time.count())});
    recorded_until_ += time;
  }
  if (!heard_.empty()) {
    push({fmt::format("serial: {{expect: {}, at_once: true}}", heard_mark),
          {std::exchange(heard_, {})}});
  }
}

SessionRecorder::Step& SessionRecorder::add(Step step) {
  if (full()) return overflow_ = std::move(step);
  wait_until_now();
  push(std::move(step));
  if (full()) {
    log_warning(fmt::format("the recording is as long as a scenario may be, and ends at {:.3f} s",
                            to_seconds(now())));
  }
  return steps_.back();
}

std::string SessionRecorder::text_of_steps(const Expect& expect) const {
  Bytes all;
  for (const Step& step : steps_) {
    for (const Bytes& bytes : step.heard) all.insert(all.end(), bytes.begin(), bytes.end());
  }
  const std::vector<std::string> spelled = expect ? expect(all) : std::vector<std::string>();
  auto next = spelled.begin();
  std::string text;
  for (const Step& step : steps_) {
    std::string line = step.text;
    for (const Bytes& bytes : step.heard) {
      std::string expected = to_hex(bytes);
      if (expect) {
        std::vector<std::string> parts(next, next + std::ssize(bytes));
        next += std::ssize(bytes);
        std::erase(parts, "");
        expected = parts.empty() ? "nothing" : "'" + join(parts, " ") + "'";
      }
      line.replace(line.find(heard_mark), 1, expected);
    }
    text += "  - " + line + "\n";
  }
  return text;
}

void SessionRecorder::finish(const Expect& expect) {
  const bool is_whole = !full();
  if (is_whole) {
    // Even after Ctrl-C, or the last steps would lack their answers.
    simulation_.run_until([this] { return drained(); }, now() + 100s);
    wait_until_now();
    detach();
  }
  if (is_whole && !expect) {
    const std::string pins = pins_.value();
    steps_.push_back({fmt::format("fingerprint: {{pins: '{}', picture: '{}'}}", pins,
                                  picture_fingerprint(simulation_))});
  }
  if (first_eeprom_)
    write_file(eeprom_beside(path_), std::string(first_eeprom_->begin(), first_eeprom_->end()));
  file_.write(header_ + text_of_steps(expect));
  file_.commit();
}

}  // namespace camsim::scenario
