#include <algorithm>
#include <list>
#include <memory>

#include "sim/host/link/frame_feed.hpp"
#include "sim/host/link/pin_watch.hpp"
#include "sim/host/serial/serial_bridge.hpp"

namespace camsim {
namespace {

/// Tells every link what has happened. A link may outlive the server, in an unfinished transfer's
/// callback, so all that must end with the server is kept here.
class NewsDesk : public Service {
 public:
  struct Reader {
    std::weak_ptr<BoardLink> link;
    std::unique_ptr<PinWatch> pins;
    std::unique_ptr<FrameFeed> frames;
  };

  explicit NewsDesk(Server& server) : server_(server), bridge_(server.find<SerialBridge>()) {}

  const Reader& add(const std::weak_ptr<BoardLink>& link) {
    const auto pass_on = [link](const imaging::Picture& picture, bool damaged) {
      if (const auto alive = link.lock()) alive->on_frame(picture, damaged);
    };
    return readers_.emplace_back(
        Reader{link, std::make_unique<PinWatch>(server_.simulation()),
               std::make_unique<FrameFeed>(server_.simulation(), pass_on)});
  }

  void update() override {
    readers_.remove_if([](const Reader& reader) { return reader.link.expired(); });
    if (readers_.empty()) return;
    const bool uart_changed = look_at_uart();
    for (const Reader& reader : readers_) {
      const std::shared_ptr<BoardLink> link = reader.link.lock();
      for (const PinEdge& edge : reader.pins->take_edges()) link->on_edge(edge);
      if (uart_changed) link->on_uart(uart_);
      if (const auto grabber = reader.frames->take_change()) link->on_grabber(*grabber);
    }
  }

  /// An answer has shown a state that we have not, so a return to ours is news.
  void note_answer() { shared_ = false; }

  Time attention_due() override {
    Time due = never;
    for (const Reader& reader : readers_)
      due = std::min({due, reader.pins->next_edge(), reader.frames->next_look()});
    return due;
  }

  bool may_bring_frames() const override {
    return std::ranges::any_of(readers_, [](const Reader& one) { return one.frames->awaited(); });
  }

  bool watches_pins() const override {
    return std::ranges::any_of(readers_, [](const Reader& one) { return !one.pins->empty(); });
  }

 private:
  /// Only what a program can wait for is news.
  bool look_at_uart() {
    if (bridge_ == nullptr) return false;
    const auto essence = [](const UartState& state) {
      return std::tuple(state.terminal, state.plugs, state.unsent == 0, state.counts.cts,
                        state.counts.dsr);
    };
    const UartState before = std::exchange(uart_, bridge_->state());
    return !std::exchange(shared_, true) || essence(before) != essence(uart_);
  }

  Server& server_;
  SerialBridge* bridge_;
  std::list<Reader> readers_;
  UartState uart_;
  bool shared_ = false;
};

class LocalLink : public BoardLink {
 public:
  explicit LocalLink(Server& server)
      : server_(server), board_(server.simulation().board()), bridge_(server.find<SerialBridge>()) {
    facts_.board = server.simulation().board_name();
    facts_.has_i2c = board_.i2c() != nullptr;
    facts_.has_spi = board_.spi() != nullptr;
    facts_.environment = server.environment();
    facts_.inputs = board_.names().pins(true);
    facts_.outputs = board_.names().pins(false);
    for (const std::string& pin : facts_.outputs) {
      if (board_.names().at(pin).pin.pixel_rate) facts_.pixel_rate_pins.push_back(pin);
    }
    facts_.has_video = board_.video_signal().has_value();
    facts_.grabber = grabber_of(board_);
    if (bridge_ != nullptr) facts_.uart = bridge_->state();
  }

  void subscribe(const std::shared_ptr<LocalLink>& self) {
    desk_ = server_.find<NewsDesk>();
    if (desk_ == nullptr) desk_ = &server_.add<NewsDesk>(server_);
    reader_ = &desk_->add(self);
  }

  void get(const std::vector<std::string>& pins, Gives<Levels> done) override {
    Levels levels;
    for (const std::string& pin : pins)
      levels[pin] = std::get<double>(board_.names().at(pin).get()) != 0;
    done(0, levels);
  }

  void set(const Levels& levels, Done done) override {
    std::vector<Assignment> assignments;
    assignments.reserve(levels.size());
    for (const auto& [name, high] : levels) assignments.push_back({name, high ? "1" : "0", "set"});
    server_.simulation().set(assignments);
    done(0);
  }

  void watch(const std::string& pin, std::optional<std::chrono::microseconds> debounce,
             Gives<WatchedPin> done) override {
    done(0, {reader_->pins->watch(pin, debounce), clock_offset()});
  }

  void video(VideoInterest interest, Gives<std::int64_t> done) override {
    reader_->frames->want(interest);
    done(0, clock_offset());
  }

  void i2c(const I2cTransfer& transfer, Gives<I2cTransfer> done) override {
    HostI2c& bus = *board_.i2c();
    bus.submit(transfer, [&bus, &simulation = server_.simulation(),
                          done = std::move(done)](const I2cTransfer& result) {
      simulation.interrupt();
      done(bus.error_for(result.status), result);
    });
  }

  void spi(const std::vector<SpiPart>& parts, Gives<Bytes> done) override {
    const auto received = std::make_shared<Bytes>();
    for (const SpiPart& part : parts) {
      const auto take = [received, done, last = &part == &parts.back(),
                         &simulation = server_.simulation()](const Bytes& bytes) {
        received->insert(received->end(), bytes.begin(), bytes.end());
        if (last) simulation.interrupt(), done(0, *received);
      };
      board_.spi()->submit({.bytes = part.bytes,
                            .hertz = part.hertz,
                            .done = take,
                            .holds = part.holds,
                            .pause = std::chrono::microseconds(part.pause_microseconds)});
    }
  }

  void uart(const UartRequest& request, Gives<UartState> done) override {
    if (bridge_ == nullptr) return done(ENODEV, {});
    desk_->note_answer();
    done(0, bridge_->obey(request));
  }

  void wait(std::chrono::microseconds time, Done done) override {
    server_.pacer().add({.deadline = now() + time, .then = [done = std::move(done)] { done(0); }});
  }

  BoardStep advance(Time time, Stepping manner) override { return server_.advance(time, manner); }

 private:
  std::int64_t clock_offset() const {
    return server_.in_lockstep() ? 0 : server_.pacer().clock_offset().count();
  }

  Server& server_;
  Board& board_;
  SerialBridge* bridge_;
  NewsDesk* desk_ = nullptr;
  const NewsDesk::Reader* reader_ = nullptr;
};

}  // namespace

std::shared_ptr<BoardLink> local_link(Server& server) {
  const auto link = std::make_shared<LocalLink>(server);
  link->subscribe(link);
  return link;
}

}  // namespace camsim
