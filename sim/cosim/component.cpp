#include "sim/cosim/component.hpp"

#include <algorithm>
#include <bit>
#include <mutex>
#include <set>
#include <utility>

#include "models/common/i2c_watch.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/media/video_encoder.hpp"
#include "sim/simulation/board_arguments.hpp"

namespace camsim::cosim {
namespace {

/// libcamsim's callers may have threads, which all share SystemC's current kernel.
std::mutex systemc_mutex;

void refuse_systemc_process() {
  if (Kernel::called_from_process())
    fail("this cannot be called from a SystemC process; link camsim::models instead");
}

/// So that a log keeps what earlier boards of this process, such as other tests', have written.
bool is_first_use_of_log(const Path& file) {
  static std::set<Path> used;
  std::error_code ignored;
  return used.insert(std::filesystem::weakly_canonical(file, ignored)).second;
}

}  // namespace

template <typename Work>
void Component::in_kernel(const Work& work) {
  if (!breakdown_.empty()) fail("{}", breakdown_);
  const std::lock_guard lock(systemc_mutex);
  refuse_systemc_process();
  const auto scope = simulation_->enter();
  try {
    simulation_->rejoin();
    if (board_time_ > now()) simulation_->run_until(board_time_);
  } catch (const std::exception& error) {
    breakdown_ = error.what();
    throw;
  }
  work();
  plan();
}

Component::Component(const std::string& board, std::string_view options) {
  const std::lock_guard lock(systemc_mutex);
  refuse_systemc_process();
  BoardArguments board_arguments;
  std::vector<Argument> arguments;
  board_arguments.add_to(arguments);
  strictness_.add_to(arguments);
  std::string log_file;
  arguments.push_back(TrafficLog::argument(log_file));
  parse_options(options, arguments);
  strictness_.choose_allowed(board);
  BoardOptions board_options = board_arguments.options_for(board);
  board_options.print_reports = false;

  simulation_ = std::make_unique<Simulation>(board_options);
  const auto scope = simulation_->enter();
  list_pins();
  has_bypass_ = description().driven && description().driven->bypass;
  if (!log_file.empty()) {
    log_.emplace(simulation_->diagnostics(), TrafficLog::Options{log_file, strictness_.allowed()});
    if (is_first_use_of_log(log_file)) log_->start();
  }
  plan();
}

Component::~Component() {
  const std::lock_guard lock(systemc_mutex);
  {
    const auto scope = simulation_->enter();
    tap_.reset();
    log_.reset();
  }
  simulation_.reset();
}

void Component::end_run() {
  in_kernel([this] { simulation_->end_run(); });
}

void Component::shut_down() {
  in_kernel([this] { simulation_->shut_down(); });
}

void Component::list_pins() {
  const PinMask open_drain = simulation_->board().open_drain_pins();
  for (const Property& property : simulation_->names().all()) {
    if (property.kind != Property::Kind::pin) continue;
    const PinSpec& spec = property.pin;
    pins_.push_back({property.name, property.description, spec.bit, spec.direction,
                     is_high(open_drain, spec.bit), spec.pulled_high});
    (property.prepare ? input_pins_ : output_pins_) |= mask_of(spec.bit);
    if (property.prepare) inputs_[spec.bit] = {property.prepare("0"), property.prepare("1")};
  }
  const std::optional<Oscillator>& oscillator = description().oscillator;
  if (!oscillator) return;
  const int bit = std::countr_one(input_pins_ | output_pins_);
  if (bit == 64) fail("the board has 64 pins, which leaves no room for {}", oscillator->pin);
  clock_pin_ = mask_of(bit);
  pins_.push_back({oscillator->pin, "the clock; left open, the board has its own", bit,
                   Direction::input, false, false});
}

const Component::Pin& Component::pin(std::string_view name) const {
  std::vector<std::string> names(pins_.size());
  std::ranges::transform(pins_, names.begin(), &Pin::name);
  return pins_[choose("pin", name, names)];
}

void Component::plan() {
  Board& board = simulation_->board();
  if (clock_) clock_->notice_frequency_in_use();
  const Time event = simulation_->next_event();
  plan_end_ =
      std::min(event, board.pins().look_ahead(observed_, std::min(event, now() + reach_), plan_));
  const auto same = [](const Sample& a, const Sample& b) { return a.levels == b.levels; };
  plan_.erase(std::unique(plan_.begin(), plan_.end(), same), plan_.end());
  played_ = 0;
  reach_ = std::min<Time>(4 * reach_, 1ms);
  driven_ = (output_pins_ | board.two_way_outputs()) & ~board.released_pins();
  collect_notices();
  if (log_) log_->flush();
}

void Component::collect_notices() {
  const std::vector<ReportLog::Item>& items = simulation_->reports().items();
  for (; reports_seen_ < items.size(); ++reports_seen_) {
    const auto& [at, broken, text, chip] = items[reports_seen_];
    const std::string rule(broken != nullptr ? broken->name : "");
    notices_.push_back(
        {clock_ ? time_ : at, rule, text, broken != nullptr && strictness_.forbids(rule)});
  }
}

Component::Notice Component::take_notice() {
  Notice notice = std::move(notices_.front());
  notices_.pop_front();
  return notice;
}

void Component::observe(PinMask pins) {
  in_kernel([&] { observed_ = pins & (input_pins_ | output_pins_); });
}

PinMask Component::read(PinMask pins) {
  PinMask all = levels();
  if ((pins & ~observed_) != 0) {
    simulation_->is_ahead() ? void(all = simulation_->levels_ahead())
                            : in_kernel([&] { all = simulation_->board().pins().levels(); });
  }
  return all & pins & (input_pins_ | output_pins_);
}

void Component::drive(PinMask pins, PinMask levels) {
  if (const PinMask wrong = pins & ~input_pins_ & ~clock_pin_; wrong != 0) {
    const auto pin = std::ranges::find(pins_, std::countr_zero(wrong), &Pin::bit);
    if (pin == pins_.end()) fail("the board has no pin number {}", std::countr_zero(wrong));
    fail("{} is an output", pin->name);
  }
  if ((pins & clock_pin_) != 0) follow_clock((levels & clock_pin_) != 0);
  if ((pins & input_pins_) == 0) return;
  reach_ = 1us;
  const auto write = [&] {
    for (PinMask rest = pins & input_pins_; rest != 0; rest &= rest - 1) {
      const int bit = std::countr_zero(rest);
      (is_high(levels, bit) ? inputs_[bit].high : inputs_[bit].low)();
    }
  };
  flag(unknown_ & ~pins, driven_high_ & ~pins);
  if (has_bypass_ && drive_ahead(pins & input_pins_, levels)) return;
  in_kernel([&] {
    I2cWatch* watch = simulation_->i2c_watch();
    if (watch != nullptr) watch->set_bench_time(time_);
    simulation_->apply(std::ref(write));
    if (watch != nullptr) watch->set_bench_time({});
  });
}

/// Nothing is due before the plan ends, so until then the board may go ahead of its kernel.
bool Component::drive_ahead(PinMask pins, PinMask levels) {
  if (!breakdown_.empty() || board_time_ >= plan_end_) return false;
  const std::lock_guard lock(systemc_mutex);
  refuse_systemc_process();
  const auto scope = simulation_->enter();
  if (!simulation_->drive_ahead(board_time_, pins, levels)) return false;
  if (!simulation_->is_ahead()) {
    plan();
  } else if (observed_ != 0) {
    plan_[played_].levels = simulation_->levels_ahead() & observed_;
  }
  return true;
}

void Component::flag(PinMask unknown, PinMask driven_high) {
  if (unknown == unknown_ && driven_high == driven_high_) return;
  if (((unknown | driven_high) & ~simulation_->board().open_drain_pins()) != 0)
    fail("only open-drain pins can be flagged");
  unknown_ = unknown;
  driven_high_ = driven_high;
  I2cWatch* watch = simulation_->i2c_watch();
  if (watch == nullptr) return;
  const auto flaw_of = [&](const BoardPin& pin) {
    if (is_high(unknown, pin.bit)) return I2cWatch::Flaw::unknown;
    return is_high(driven_high, pin.bit) ? I2cWatch::Flaw::driven_high : I2cWatch::Flaw::none;
  };
  const I2cBus& bus = *description().buses.i2c;
  in_kernel([&] { watch->set_flaws(flaw_of(bus.clock), flaw_of(bus.data)); });
}

void Component::follow_clock(bool level) {
  if (!clock_) {
    in_kernel([&] { clock_.emplace(*description().oscillator, time_, level); });
  } else if (clock_->follow(time_, level)) {
    in_kernel([&] { simulation_->apply([&] { clock_->tell_frequency(); }); });
  }
  advance();
}

void Component::run_to(Time time) {
  if (time < time_) fail("the board is already at {}", to_string(time_));
  Simulation::check_reachable(time);
  time_ = time;
  advance();
}

bool Component::run_to_change(Time limit) {
  const auto state = [this] { return std::pair(levels(), driven_ & observed_); };
  const auto before = state();
  do {
    run_to(std::min(limit, next_change()));
  } while (state() == before && time_ < limit);
  return state() != before;
}

void Component::advance() {
  board_time_ = clock_ ? std::max(board_time_, clock_->board_time(time_)) : time_;
  if (board_time_ >= plan_end_) return in_kernel([] {});
  while (played_ + 1 < plan_.size() && plan_[played_ + 1].at <= board_time_) ++played_;
}

Time Component::next_change() const {
  if (clock_) return never;
  return played_ + 1 < plan_.size() ? plan_[played_ + 1].at : plan_end_;
}

std::span<const Sample> Component::planned_changes() const {
  if (clock_) return {};
  const auto next = plan_.begin() + static_cast<std::ptrdiff_t>(played_) + 1;
  return {next, std::ranges::lower_bound(next, plan_.end(), plan_end_, {}, &Sample::at)};
}

Value Component::get(std::string_view name) {
  Value value;
  in_kernel([&] { value = simulation_->names().at(name).get(); });
  return value;
}

double Component::get_number(std::string_view name) {
  const Value value = get(name);
  if (!std::holds_alternative<double>(value))
    fail("{} is {}, which is no number", name, quote(to_string(value)));
  return std::get<double>(value);
}

void Component::set(std::string_view name, std::string_view value) {
  const Assignment assignment{std::string(name), std::string(value),
                              fmt::format("set {}={}", name, value)};
  in_kernel([&] { simulation_->set({assignment}); });
}

void Component::watch_video(bool watch) {
  in_kernel([&] {
    if (watch == tap_.has_value()) return;
    arrived_.reset();
    if (!watch) return tap_.reset();
    const bool has_stream = (simulation_->board().video_forms() & imaging::stream_form) != 0;
    tap_.emplace(*simulation_, has_stream ? imaging::stream_form : imaging::planes_form,
                 [this](const imaging::Picture& picture) { arrived_ = picture; });
  });
}

const imaging::Picture* Component::take_picture() {
  if (!tap_) fail("the video is not being watched");
  in_kernel([&] { simulation_->board().catch_up(); });
  if (!arrived_) return nullptr;
  taken_ = std::exchange(arrived_, std::nullopt);
  return &*taken_;
}

const imaging::SensorFrame& Component::codes() const {
  if (!taken_) fail("no picture has been taken");
  if (!taken_->codes) fail("only a lone sensor has raw frames");
  return *taken_->codes;
}

void Component::save_picture(const Path& path) const {
  media::VideoEncoder encoder = media::VideoEncoder::for_file(path);
  if (!taken_) fail("no picture has been taken");
  if (encoder.form() == imaging::composite_form ||
      (encoder.form() == imaging::stream_form && taken_->stream.empty()))
    fail("{}: use a .png or .y4m file, or .bt656 for a board with digital video", path.string());
  std::string bytes;
  encoder.encode(*taken_, bytes);
  write_file(path, bytes);
}

}  // namespace camsim::cosim
