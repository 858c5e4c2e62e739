// What a virtual device needs of a board, whether that runs in this process or in another.
#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "models/common/i2c.hpp"
#include "sim/base/files.hpp"

namespace camsim {

class EventLoop;
class Server;

/// Each request ends by calling back, at once or later, with an errno that is 0 for success.
class BoardLink {
 public:
  struct Facts {
    std::string board;
    bool has_i2c = false;
    bool has_spi = false;
    std::vector<std::string> inputs;
    std::vector<std::string> outputs;
    std::map<std::string, std::string> environment;
  };

  using Levels = std::map<std::string, bool>;
  using Done = std::function<void(int error)>;
  template <typename Result>
  using Gives = std::function<void(int error, const Result& result)>;

  virtual ~BoardLink() = default;

  const Facts& facts() const { return facts_; }

  /// Of pins, or of settings that are 0 or 1.
  virtual void get(const std::vector<std::string>& names, Gives<Levels> done) = 0;
  /// All at one moment.
  virtual void set(const Levels& levels, Done done) = 0;
  virtual void i2c(const I2cTransfer& transfer, Gives<I2cTransfer> done) = 0;
  virtual void spi(const Bytes& packet, int hertz, Gives<Bytes> done) = 0;
  /// In simulated time.
  virtual void wait(std::chrono::microseconds time, Done done) = 0;

 protected:
  Facts facts_;
};

std::shared_ptr<BoardLink> local_link(Server& server);
/// Through a control socket, which an empty path finds as `ControlClient` does.
std::shared_ptr<BoardLink> remote_link(EventLoop& loop, const Path& socket);

}  // namespace camsim
