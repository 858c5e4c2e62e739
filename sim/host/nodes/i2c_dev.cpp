#include "sim/host/nodes/i2c_dev.hpp"

#include <fmt/core.h>
#include <linux/i2c-dev.h>

#include <climits>
#include <functional>
#include <memory>

#include "sim/base/files.hpp"
#include "sim/host/nodes/smbus.hpp"

namespace camsim {
namespace {

constexpr int i2c_dev_major = 89;
constexpr int i2c_ioctl_type = 0x07;
constexpr std::size_t longest_message = 8192;
constexpr unsigned highest_address = 0x7F;

std::uint64_t remote(const void* pointer) { return reinterpret_cast<std::uint64_t>(pointer); }

class I2cDevFile : public OpenDevice {
 public:
  explicit I2cDevFile(std::shared_ptr<BoardLink> link) : link_(std::move(link)) {}

  void ioctl(const TrappedCall& call) override {
    const std::uint64_t argument = call.argument(2);
    switch (static_cast<unsigned>(call.argument(1))) {
      case I2C_RDWR:
        return combined_transfer(call);
      case I2C_SMBUS:
        return smbus_transfer(call);
      case I2C_SLAVE:
      case I2C_SLAVE_FORCE:
        if (argument > highest_address) throw CallFailure{EINVAL};
        address_ = static_cast<int>(argument);
        break;
      case I2C_FUNCS:
        call.store<unsigned long>(argument, I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL);
        break;
      case I2C_PEC:
        error_check_ = argument != 0;
        break;
      case I2C_TENBIT:
        if (argument != 0) throw CallFailure{EOPNOTSUPP};
        break;
      case I2C_RETRIES:
      case I2C_TIMEOUT:
        if (argument > INT_MAX) throw CallFailure{EINVAL};
        break;
      default:
        throw CallFailure{ENOTTY};
    }
    call.succeed(0);
  }

  void read(const TrappedCall& call) override {
    submit(call, {{{address_, true, buffer_for(call)}}}, [call](const I2cTransfer& done) {
      const Bytes& data = done.messages[0].data;
      call.copy_out(call.argument(1), data.data(), data.size());
      return data.size();
    });
  }

  void write(const TrappedCall& call) override {
    Bytes data = buffer_for(call);
    call.copy_in(call.argument(1), data.data(), data.size());
    submit(call, {{{address_, false, data}}},
           [](const I2cTransfer& done) { return done.messages[0].data.size(); });
  }

 private:
  static Bytes buffer_for(const TrappedCall& call) {
    return Bytes(std::min<std::uint64_t>(call.argument(2), longest_message));
  }

  void combined_transfer(const TrappedCall& call) {
    const auto request = call.fetch<i2c_rdwr_ioctl_data>(call.argument(2));
    if (request.msgs == nullptr || request.nmsgs == 0 || request.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS) {
      throw CallFailure{EINVAL};
    }
    std::vector<i2c_msg> headers(request.nmsgs);
    call.copy_in(remote(request.msgs), headers.data(), headers.size() * sizeof(i2c_msg));
    I2cTransfer transfer;
    for (const i2c_msg& header : headers) {
      if (header.len > longest_message || header.addr > highest_address) throw CallFailure{EINVAL};
      if ((header.flags & ~(I2C_M_RD | I2C_M_DMA_SAFE)) != 0) throw CallFailure{EOPNOTSUPP};
      Bytes data(header.len);
      call.copy_in(remote(header.buf), data.data(), data.size());
      transfer.messages.push_back({header.addr, (header.flags & I2C_M_RD) != 0, std::move(data)});
    }
    submit(call, transfer, [call, headers](const I2cTransfer& done) {
      for (std::size_t n = 0; n < headers.size(); ++n) {
        const I2cMessage& message = done.messages[n];
        if (message.read)
          call.copy_out(remote(headers[n].buf), message.data.data(), headers[n].len);
      }
      return headers.size();
    });
  }

  void smbus_transfer(const TrappedCall& call) {
    const auto request = call.fetch<i2c_smbus_ioctl_data>(call.argument(2));
    SmbusTransaction transaction{address_, request.read_write == I2C_SMBUS_READ, request.command,
                                 request.size, error_check_};
    const std::size_t size = transaction.data_size();
    if (request.read_write > I2C_SMBUS_READ || (size > 0 && request.data == nullptr)) {
      throw CallFailure{EINVAL};
    }
    const std::uint64_t data = remote(request.data);
    if (transaction.takes_data()) call.copy_in(data, &transaction.data, size);
    submit(call, transaction.to_transfer(), [=](const I2cTransfer& done) mutable {
      if (!transaction.gives_data()) return 0;
      transaction.take_result(done);
      call.copy_out(data, &transaction.data, size);
      return 0;
    });
  }

  void submit(const TrappedCall& call, const I2cTransfer& transfer,
              std::function<std::size_t(const I2cTransfer&)> result) {
    link_->i2c(transfer, [call, result = std::move(result)](int error, const I2cTransfer& done) {
      if (error != 0) return call.refuse(error);
      call.answer_with([&] { return static_cast<std::int64_t>(result(done)); });
    });
  }

  std::shared_ptr<BoardLink> link_;
  int address_ = 0;
  bool error_check_ = false;
};

}  // namespace

void add_i2c_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link, int number) {
  const std::string& board = link->facts().board;
  files.devices[fmt::format("/dev/i2c-{}", number)] = {
      i2c_dev_major, number, i2c_ioctl_type,
      [link](Openings&) { return std::make_shared<I2cDevFile>(link); }};
  // i2cdetect -l reads this old file before it tries sysfs.
  files.texts["/proc/bus/i2c"] += fmt::format("i2c-{}\t{:10}\t{:32}\tI2C adapter\n", number, "i2c",
                                              fmt::format("camsim {}", board));
  files.texts[fmt::format("/sys/class/i2c-dev/i2c-{}/name", number)] =
      fmt::format("camsim {}\n", board);
}

}  // namespace camsim
