#include "sim/host/nodes/gpio_lines.hpp"

#include <algorithm>

namespace camsim {
namespace {

bool has_line_bit(std::uint64_t mask, std::size_t n) { return (mask >> n & 1) != 0; }

/// Between a pin's level and a line's value.
bool through_polarity(const GpioLine& line, bool level) {
  return level != line.setup.has(GPIO_V2_LINE_FLAG_ACTIVE_LOW);
}

}  // namespace

gpio_v2_line_info GpioLine::info() const {
  gpio_v2_line_info info{.offset = offset};
  name.copy(info.name, sizeof info.name - 1);
  info.flags = is_output ? GPIO_V2_LINE_FLAG_OUTPUT : GPIO_V2_LINE_FLAG_INPUT;
  if (holder == nullptr) return info;
  consumer.copy(info.consumer, sizeof info.consumer - 1);
  info.flags |= GPIO_V2_LINE_FLAG_USED | (setup.flags & ~GpioSetup::directions);
  if (setup.debounce_microseconds > 0) {
    info.num_attrs = 1;
    info.attrs[0].id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE;
    info.attrs[0].debounce_period_us = setup.debounce_microseconds;
  }
  return info;
}

GpioChip::GpioChip(std::shared_ptr<BoardLink> board, std::string chip_name)
    : link(std::move(board)), name(std::move(chip_name)) {
  const BoardLink::Facts& facts = link->facts();
  for (const std::string& pin : facts.inputs) lines.push_back({pin, true});
  for (const std::string& pin : facts.outputs)
    lines.push_back({pin, false, std::ranges::count(facts.pixel_rate_pins, pin) == 0});
  for (GpioLine& one : lines) one.offset = &one - lines.data();
  link->on_edge = [this](const PinEdge& edge) {
    const auto found = std::ranges::find(lines, edge.pin, &GpioLine::name);
    if (found != lines.end() && found->watched) found->holder->take_edge(*found, edge);
  };
}

GpioChip::~GpioChip() {
  link->on_edge = [](const PinEdge&) {};
}

GpioLine& GpioChip::line(std::size_t offset) {
  if (offset >= lines.size()) throw CallFailure{EINVAL};
  return lines[offset];
}

void GpioChip::announce(const GpioLine& line, gpio_v2_line_changed_type change) const {
  for (const Watcher& watcher : watchers) watcher(line, change);
}

GpioRequest::GpioRequest(std::shared_ptr<GpioChip> chip, std::vector<GpioLine*> lines, Kind kind,
                         std::string_view consumer, std::size_t event_capacity)
    : chip_(std::move(chip)),
      lines_(std::move(lines)),
      kind_(kind),
      events_(std::make_shared<EventPipe>(kind == Kind::lines   ? sizeof(gpio_v2_line_event)
                                          : kind == Kind::event ? sizeof(gpioevent_data)
                                                                : 0,
                                          event_capacity,
                                          kind == Kind::lines
                                              ? EventPipe::Overflow::drops_oldest
                                              : EventPipe::Overflow::drops_newest)) {
  for (GpioLine* line : lines_) {
    line->holder = this;
    line->consumer = consumer.empty() ? "?" : consumer;
    line->events = 0;
  }
}

GpioRequest::~GpioRequest() {
  for (GpioLine* line : lines_) {
    line->setup = {};
    watch(*line);
    line->holder = nullptr;
    if (granted_) chip_->announce(*line, GPIO_V2_LINE_CHANGED_RELEASED);
  }
}

void GpioRequest::watch(GpioLine& line) {
  if (!line.setup.needs_watch()) {
    if (std::exchange(line.watched, {})) chip_->link->watch(line.name, {}, [](int, auto&) {});
    return;
  }
  chip_->link->watch(line.name, std::chrono::microseconds(line.setup.debounce_microseconds),
                     [&line, self = shared_from_this()](int error, const WatchedPin& pin) {
                       if (error == 0) line.watched = pin;
                     });
}

void GpioRequest::configure(const std::vector<GpioSetup>& setups, const BoardLink::Done& done) {
  for (std::size_t n = 0; n < lines_.size(); ++n) {
    if (setups[n].has(GPIO_V2_LINE_FLAG_OUTPUT) && !lines_[n]->can_be_driven)
      throw CallFailure{EIO};
    if (setups[n].needs_watch() && !lines_[n]->has_interrupt) throw CallFailure{ENXIO};
  }
  BoardLink::Levels levels;
  for (std::size_t n = 0; n < lines_.size(); ++n) {
    GpioLine& line = *lines_[n];
    const GpioSetup& setup = setups[n];
    const bool directed = setup.has(GpioSetup::directions);
    if (granted_ && !directed && kind_ == Kind::lines) continue;  // That leaves it as it is.
    line.setup = setup;
    if (directed) line.is_output = setup.has(GPIO_V2_LINE_FLAG_OUTPUT);
    if (directed && line.is_output) levels[line.name] = through_polarity(line, setup.value);
    watch(line);
    chip_->announce(line, granted_ ? GPIO_V2_LINE_CHANGED_CONFIG : GPIO_V2_LINE_CHANGED_REQUESTED);
  }
  granted_ = true;
  chip_->link->set(levels, done);
}

void GpioRequest::take_edge(GpioLine& line, const PinEdge& edge) {
  line.watched->level = edge.level;
  const bool rising = through_polarity(line, edge.level);
  if (!line.setup.has(rising ? GPIO_V2_LINE_FLAG_EDGE_RISING : GPIO_V2_LINE_FLAG_EDGE_FALLING))
    return;
  __u64 time = edge.nanoseconds + line.watched->clock_offset;
  if (line.setup.has(GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME)) {
    const auto& clock = chip_->link->program_clock;
    time += (clock(CLOCK_REALTIME) - clock(CLOCK_MONOTONIC)).count();
  }
  // Both versions number the edges alike.
  const __u32 id = rising ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE;
  if (kind_ == Kind::lines)
    return events_->push(gpio_v2_line_event{time, id, line.offset, ++event_count_, ++line.events});
  struct {
    __u64 timestamp;
    __u32 id, padding;
  } const event{time, id, 0};
  static_assert(sizeof event == sizeof(gpioevent_data));
  events_->push(event);
}

void GpioRequest::ioctl(const TrappedCall& call) {
  kind_ == Kind::lines ? lines_ioctl(call) : handle_ioctl(call);
}

void GpioRequest::handle_ioctl(const TrappedCall& call) {
  const auto request = static_cast<unsigned>(call.argument(1));
  const std::uint64_t at = call.argument(2);
  if (request == GPIOHANDLE_GET_LINE_VALUES_IOCTL) {
    return get(call, UINT64_MAX, [=](std::uint64_t values) {
      gpiohandle_data data{};
      for (std::size_t n = 0; n < GPIOHANDLES_MAX; ++n) data.values[n] = values >> n & 1;
      call.store(at, data);
    });
  }
  if (kind_ == Kind::handle && request == GPIOHANDLE_SET_LINE_VALUES_IOCTL) {
    if (!lines_[0]->is_output) throw CallFailure{EPERM};
    const auto data = call.fetch<gpiohandle_data>(at);
    std::uint64_t values = 0;
    for (std::size_t n = 0; n < lines_.size(); ++n)
      values |= std::uint64_t{data.values[n] != 0} << n;
    return set(call, UINT64_MAX, values);
  }
  if (kind_ != Kind::handle || request != GPIOHANDLE_SET_CONFIG_IOCTL) throw CallFailure{EINVAL};
  const auto config = call.fetch<gpiohandle_config>(at);
  configure(gpio_setups(config.flags, config.default_values, lines_.size()), call.conclusion());
}

void GpioRequest::lines_ioctl(const TrappedCall& call) {
  const std::uint64_t at = call.argument(2);
  switch (static_cast<unsigned>(call.argument(1))) {
    case GPIO_V2_LINE_GET_VALUES_IOCTL: {
      const auto mask = call.fetch<gpio_v2_line_values>(at).mask;
      return get(call, mask, [=](std::uint64_t values) {
        call.store(at, gpio_v2_line_values{values, mask});
      });
    }
    case GPIO_V2_LINE_SET_VALUES_IOCTL: {
      const auto values = call.fetch<gpio_v2_line_values>(at);
      return set(call, values.mask, values.bits);
    }
    case GPIO_V2_LINE_SET_CONFIG_IOCTL:
      return configure(gpio_setups(call.fetch<gpio_v2_line_config>(at), lines_.size()),
                       call.conclusion());
    default:
      throw CallFailure{EINVAL};
  }
}

void GpioRequest::get(const TrappedCall& call, std::uint64_t mask,
                      std::function<void(std::uint64_t)> store) {
  std::vector<std::string> names;
  for (std::size_t n = 0; n < lines_.size(); ++n) {
    if (has_line_bit(mask, n)) names.push_back(lines_[n]->name);
  }
  if (names.empty()) throw CallFailure{EINVAL};
  chip_->link->get(names, [call, self = shared_from_this(), store = std::move(store)](
                              int error, const BoardLink::Levels& levels) {
    if (error != 0) return call.refuse(error);
    std::uint64_t values = 0;
    for (std::size_t n = 0; n < self->lines_.size(); ++n) {
      const GpioLine& line = *self->lines_[n];
      if (!levels.contains(line.name)) continue;
      const bool debounced = line.watched && line.setup.debounce_microseconds > 0;
      if (through_polarity(line, debounced ? line.watched->level : levels.at(line.name)))
        values |= std::uint64_t{1} << n;
    }
    call.answer_with([&] { return store(values), 0; });
  });
}

void GpioRequest::set(const TrappedCall& call, std::uint64_t mask, std::uint64_t values) {
  BoardLink::Levels levels;
  for (std::size_t n = 0; n < lines_.size(); ++n) {
    if (!has_line_bit(mask, n)) continue;
    if (!lines_[n]->is_output) throw CallFailure{EPERM};
    levels[lines_[n]->name] = through_polarity(*lines_[n], has_line_bit(values, n));
  }
  if (levels.empty()) throw CallFailure{EINVAL};
  chip_->link->set(levels, call.conclusion());
}

}  // namespace camsim
