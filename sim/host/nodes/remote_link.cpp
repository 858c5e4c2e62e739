#include <sys/socket.h>

#include <algorithm>
#include <deque>
#include <memory>
#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/base/event_loop.hpp"
#include "sim/base/log.hpp"
#include "sim/base/numbers.hpp"
#include "sim/host/control/control_client.hpp"
#include "sim/host/nodes/board_link.hpp"

namespace camsim {
namespace {

using nlohmann::json;

class RemoteLink : public BoardLink {
 public:
  RemoteLink(EventLoop& loop, const Path& socket)
      : client_(socket),
        readable_(loop, client_.fd(), EventLoop::Condition::readable, [this] { receive(); }),
        writable_(loop, client_.fd(), EventLoop::Condition::writable, [this] { transmit(); }) {
    const json info = client_.call({{"call", "info"}});
    const auto ports = info.at("ports").get<std::vector<std::string>>();
    facts_.has_i2c = std::ranges::count(ports, "i2c") > 0;
    facts_.has_spi = std::ranges::count(ports, "spi") > 0;
    info.at("board").get_to(facts_.board);
    info.at("inputs").get_to(facts_.inputs);
    info.at("outputs").get_to(facts_.outputs);
    info.at("environment").get_to(facts_.environment);
  }

  void get(const std::vector<std::string>& names, Gives<Levels> done) override {
    if (names.empty()) return done(0, {});
    const auto levels = std::make_shared<Levels>();
    const auto failure = std::make_shared<int>();
    for (const std::string& name : names) {
      const bool last = &name == &names.back();
      ask({{"call", "get"}, {"name", name}}, [=](int error, const json& reply) {
        if (error != 0) *failure = error;
        (*levels)[name] = error == 0 && reply.at("value") != 0;
        if (last) done(*failure, *levels);
      });
    }
  }

  void set(const Levels& levels, Done done) override {
    json values = json::object();
    for (const auto& [name, high] : levels) values[name] = high ? 1 : 0;
    ask({{"call", "set"}, {"values", values}}, [=](int error, const json&) { done(error); });
  }

  void i2c(const I2cTransfer& transfer, Gives<I2cTransfer> done) override {
    json messages = json::array();
    for (const I2cMessage& message : transfer.messages) {
      messages.push_back(message.read
                             ? json{{"address", message.address}, {"read", message.data.size()}}
                             : json{{"address", message.address}, {"write", to_hex(message.data)}});
    }
    ask({{"call", "i2c"}, {"messages", messages}}, [=](int error, const json& reply) {
      if (error == 0) error = reply.at("errno").get<int>();
      I2cTransfer result = transfer;
      std::size_t reads = 0;
      for (I2cMessage& message : result.messages) {
        if (error != 0 || !message.read) continue;
        message.data = bytes_of(reply.at("read").at(reads++), message.data.size());
      }
      done(error, result);
    });
  }

  void spi(const Bytes& packet, int hertz, Gives<Bytes> done) override {
    ask({{"call", "spi"}, {"send", to_hex(packet)}, {"hertz", hertz}},
        [done, size = packet.size()](int error, const json& reply) {
          done(error, error == 0 ? bytes_of(reply.at("read"), size) : Bytes());
        });
  }

  void wait(std::chrono::microseconds time, Done done) override {
    ask({{"call", "wait"}, {"time", fmt::format("{} us", time.count())}},
        [=](int error, const json&) { done(error); });
  }

 private:
  static Bytes bytes_of(const json& text, std::size_t size) {
    Bytes bytes = parse_bytes(text.get<std::string>());
    if (bytes.size() != size) fail("the board sent {} bytes in place of {}", bytes.size(), size);
    return bytes;
  }

  void ask(const json& request, Gives<json> done) {
    if (gone_) return done(ENODEV, {});
    waiting_.push_back(std::move(done));
    output_ += request.dump() + '\n';
    transmit();
  }

  void transmit() {
    const ssize_t count =
        send(client_.fd(), output_.data(), output_.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    output_.erase(0, count >= 0 ? count : errno == EAGAIN ? 0 : output_.size());
    writable_.enable(!output_.empty());
  }

  void receive() {
    char bytes[1 << 14];
    const ssize_t count = recv(client_.fd(), bytes, sizeof bytes, MSG_DONTWAIT);
    if (count == 0 || (count < 0 && errno != EAGAIN)) return give_up();
    if (count > 0) input_.append(bytes, count);
    for (std::size_t end = 0; !waiting_.empty() && (end = input_.find('\n')) != input_.npos;) {
      const json reply = json::parse(input_.substr(0, end), nullptr, false);
      input_.erase(0, end + 1);
      if (!reply.is_object()) return give_up();
      const bool ok = reply.value("ok", false);
      if (!ok) log_warning(fmt::format("{}: {}", facts_.board, reply.value("error", "refused")));
      next_in_line()(ok ? 0 : EIO, reply);
    }
  }

  void give_up() {
    log_warning(fmt::format("the board {} has gone", facts_.board));
    gone_ = true;
    readable_.enable(false);
    while (!waiting_.empty()) next_in_line()(ENODEV, {});
  }

  Gives<json> next_in_line() {
    Gives<json> next = std::move(waiting_.front());
    waiting_.pop_front();
    return next;
  }

  ControlClient client_;
  EventLoop::Watch readable_;
  EventLoop::Watch writable_;
  std::deque<Gives<json>> waiting_;  // Replies come in the order of the requests.
  std::string input_;
  std::string output_;
  bool gone_ = false;
};

}  // namespace

std::shared_ptr<BoardLink> remote_link(EventLoop& loop, const Path& socket) {
  return std::make_shared<RemoteLink>(loop, socket);
}

}  // namespace camsim
