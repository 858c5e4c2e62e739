#include <memory>

#include "sim/host/live/server.hpp"
#include "sim/host/nodes/board_link.hpp"

namespace camsim {
namespace {

class LocalLink : public BoardLink {
 public:
  explicit LocalLink(Server& server) : server_(server), board_(server.simulation().board()) {
    facts_.board = server.simulation().board_name();
    facts_.has_i2c = board_.i2c() != nullptr;
    facts_.has_spi = board_.spi() != nullptr;
    facts_.environment = server.environment();
    facts_.inputs = board_.names().pins(true);
    facts_.outputs = board_.names().pins(false);
  }

  void get(const std::vector<std::string>& names, Gives<Levels> done) override {
    Levels levels;
    for (const std::string& name : names)
      levels[name] = std::get<double>(board_.names().at(name).get()) != 0;
    done(0, levels);
  }

  void set(const Levels& levels, Done done) override {
    std::vector<Assignment> assignments;
    assignments.reserve(levels.size());
    for (const auto& [name, high] : levels) assignments.push_back({name, high ? "1" : "0", "set"});
    server_.simulation().set(assignments);
    done(0);
  }

  void i2c(const I2cTransfer& transfer, Gives<I2cTransfer> done) override {
    HostI2c& bus = *board_.i2c();
    bus.submit(transfer, [&bus, done = std::move(done)](const I2cTransfer& result) {
      done(bus.error_for(result.status), result);
    });
  }

  void spi(const Bytes& packet, int hertz, Gives<Bytes> done) override {
    board_.spi()->submit(
        {.bytes = packet, .hertz = hertz, .done = [done = std::move(done)](const Bytes& received) {
           done(0, received);
         }});
  }

  void wait(std::chrono::microseconds time, Done done) override {
    server_.pacer().add({.deadline = now() + time, .then = [done = std::move(done)] { done(0); }});
  }

 private:
  Server& server_;
  Board& board_;
};

}  // namespace

std::shared_ptr<BoardLink> local_link(Server& server) {
  return std::make_shared<LocalLink>(server);
}

}  // namespace camsim
