#include "sim/host/nodes/spi_dev.hpp"

#include <fmt/core.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "sim/base/log.hpp"

namespace camsim {
namespace {

constexpr int spidev_major = 153;
constexpr std::size_t spidev_buffer = 4096;

/// One call's transfers, of which those between two releases of XCS make a packet.
struct SpidevMessage {
  struct Packet {
    Bytes bytes;
    int hertz;
    std::chrono::microseconds delay{};
  };

  std::shared_ptr<BoardLink> link;
  TrappedCall call;
  std::vector<spi_ioc_transfer> transfers;
  bool lsb_first;
  std::vector<Packet> packets = {};
  Bytes received = {};

  /// The port takes the first bit on the wire for the least significant.
  void match_bit_order(Bytes& bytes) const {
    if (lsb_first) return;
    for (Byte& byte : bytes) {
      int mirrored = 0;
      for (int bit = 0; bit < 8; ++bit) mirrored |= (byte >> bit & 1) << (7 - bit);
      byte = mirrored;
    }
  }

  std::int64_t hand_back() {
    match_bit_order(received);
    std::size_t at = 0;
    for (const spi_ioc_transfer& transfer : transfers) {
      if (transfer.rx_buf != 0) call.copy_out(transfer.rx_buf, received.data() + at, transfer.len);
      at += transfer.len;
    }
    return static_cast<std::int64_t>(at);
  }
};

void send_spidev_packets(const std::shared_ptr<SpidevMessage>& message, std::size_t index) {
  if (index == message->packets.size())
    return message->call.answer_with([&] { return message->hand_back(); });
  const auto go_on = [=](int error) {
    error != 0 ? message->call.refuse(error) : send_spidev_packets(message, index + 1);
  };
  const SpidevMessage::Packet& packet = message->packets[index];
  const auto take = [=, delay = packet.delay](int error, const Bytes& bytes) {
    message->received.insert(message->received.end(), bytes.begin(), bytes.end());
    error != 0 || delay.count() == 0 ? go_on(error) : message->link->wait(delay, go_on);
  };
  packet.bytes.empty() ? take(0, {}) : message->link->spi(packet.bytes, packet.hertz, take);
}

/// As in Linux, the settings belong to the device and not to an opening of it.
class Spidev : public OpenDevice {
 public:
  explicit Spidev(std::shared_ptr<BoardLink> link) : link_(std::move(link)) {}

  void ioctl(const TrappedCall& call) override {
    const auto request = static_cast<unsigned>(call.argument(1));
    const std::uint64_t at = call.argument(2);
    if ((request & ~IOCSIZE_MASK) == _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, 0)) {
      const std::size_t size = _IOC_SIZE(request);
      if (size % sizeof(spi_ioc_transfer) != 0) throw CallFailure{EINVAL};
      std::vector<spi_ioc_transfer> transfers(size / sizeof(spi_ioc_transfer));
      call.copy_in(at, transfers.data(), size);
      return start(call, transfers);
    }
    switch (request) {
      case SPI_IOC_RD_MODE:
        call.store<Byte>(at, mode_);
        break;
      case SPI_IOC_RD_MODE32:
        call.store(at, mode_);
        break;
      case SPI_IOC_RD_LSB_FIRST:
        call.store<Byte>(at, (mode_ & SPI_LSB_FIRST) != 0 ? 1 : 0);
        break;
      case SPI_IOC_RD_BITS_PER_WORD:
        call.store<Byte>(at, 8);
        break;
      case SPI_IOC_RD_MAX_SPEED_HZ:
        call.store(at, hertz_);
        break;
      case SPI_IOC_WR_MODE:
        set_mode(call.fetch<Byte>(at));
        break;
      case SPI_IOC_WR_MODE32:
        set_mode(call.fetch<__u32>(at));
        break;
      case SPI_IOC_WR_LSB_FIRST:
        set_mode((mode_ & SPI_MODE_3) | (call.fetch<Byte>(at) != 0 ? SPI_LSB_FIRST : 0));
        break;
      case SPI_IOC_WR_BITS_PER_WORD:
        check_word_size(call.fetch<Byte>(at));
        break;
      case SPI_IOC_WR_MAX_SPEED_HZ:
        hertz_ = checked_speed(call.fetch<__u32>(at));
        break;
      default:
        throw CallFailure{ENOTTY};
    }
    call.succeed(0);
  }

  void read(const TrappedCall& call) override {
    start(call, {{.rx_buf = call.argument(1), .len = length_of(call)}});
  }

  void write(const TrappedCall& call) override {
    start(call, {{.tx_buf = call.argument(1), .len = length_of(call)}});
  }

 private:
  static __u32 length_of(const TrappedCall& call) {
    return std::min<std::uint64_t>(call.argument(2), UINT32_MAX);
  }

  static void check_word_size(int bits) {
    if (bits != 0 && bits != 8) throw CallFailure{EINVAL};
  }

  static __u32 checked_speed(__u32 hertz) {
    if (hertz < 1000) throw CallFailure{EINVAL};
    return std::min<__u32>(hertz, 50'000'000);
  }

  void set_mode(__u32 mode) {
    if ((mode & ~(SPI_MODE_3 | SPI_LSB_FIRST)) != 0) throw CallFailure{EINVAL};
    mode_ = mode;
  }

  void start(const TrappedCall& call, const std::vector<spi_ioc_transfer>& transfers) {
    if ((mode_ & SPI_MODE_3) != SPI_MODE_3) {
      if (!std::exchange(warned_, true))
        log_warning(fmt::format("the port needs SPI mode 3, not {}", mode_ & SPI_MODE_3));
      throw CallFailure{EINVAL};
    }
    const auto message = std::make_shared<SpidevMessage>(
        SpidevMessage{link_, call, transfers, (mode_ & SPI_LSB_FIRST) != 0});
    std::size_t total = 0;
    bool selected = false;
    for (const spi_ioc_transfer& transfer : transfers) {
      total += transfer.len;
      if (total > spidev_buffer) throw CallFailure{EMSGSIZE};
      check_word_size(transfer.bits_per_word);
      const int hertz = checked_speed(transfer.speed_hz != 0 ? transfer.speed_hz : hertz_);
      Bytes bytes(transfer.len);
      if (transfer.tx_buf != 0) call.copy_in(transfer.tx_buf, bytes.data(), bytes.size());
      message->match_bit_order(bytes);
      if (!selected) message->packets.push_back({{}, hertz});
      SpidevMessage::Packet& packet = message->packets.back();
      packet.bytes.insert(packet.bytes.end(), bytes.begin(), bytes.end());
      packet.hertz = std::max(packet.hertz, hertz);
      packet.delay += std::chrono::microseconds(transfer.delay_usecs);
      selected = transfer.cs_change == 0;
    }
    send_spidev_packets(message, 0);
  }

  std::shared_ptr<BoardLink> link_;
  __u32 mode_ = SPI_MODE_3;
  __u32 hertz_ = 250'000;
  bool warned_ = false;
};

}  // namespace

void add_spi_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link,
                 const std::string& path) {
  const auto minor = static_cast<int>(files.devices.size());
  files.devices[path] = {spidev_major, minor, SPI_IOC_MAGIC,
                         [device = std::make_shared<Spidev>(link)](Openings&) { return device; }};
}

}  // namespace camsim
