#include "sim/host/nodes/spi_dev.hpp"

#include <fmt/core.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>

#include <algorithm>
#include <bit>
#include <memory>
#include <utility>

#include "sim/base/log.hpp"
#include "sim/host/nodes/sysfs.hpp"

namespace camsim {
namespace {

constexpr int spidev_major = 153;
constexpr std::size_t spidev_buffer = 4096;
constexpr __u32 default_spi_hertz = 250'000;

/// One call's transfers, of which those between two releases of XCS make a packet.
struct SpidevMessage : std::enable_shared_from_this<SpidevMessage> {
  struct Packet {
    std::vector<SpiPart> parts;
    std::chrono::microseconds delay{};
  };

  SpidevMessage(const std::shared_ptr<BoardLink>& board, TrappedCall trapped)
      : link(board), call(std::move(trapped)) {}

  /// The port takes the first bit on the wire for the least significant.
  void match_bit_order(Bytes& bytes) const {
    if (lsb_first) return;
    for (Byte& byte : bytes) {
      int mirrored = 0;
      for (int bit = 0; bit < 8; ++bit) mirrored |= (byte >> bit & 1) << (7 - bit);
      byte = mirrored;
    }
  }

  void send(std::size_t index) {
    const std::shared_ptr<BoardLink> board = link.lock();
    if (!board) return;
    if (index == packets.size()) return done(hand_back());
    const auto go_on = [self = shared_from_this(), index](int error) {
      error != 0 ? self->done(-error) : self->send(index + 1);
    };
    board->spi(packets[index].parts, [this, go_on, index](int error, const Bytes& bytes) {
      received.insert(received.end(), bytes.begin(), bytes.end());
      const std::chrono::microseconds delay = packets[index].delay;
      if (error != 0 || delay.count() == 0 || link.expired()) return go_on(error);
      link.lock()->wait(delay, go_on);
    });
  }

  std::int64_t hand_back() try {
    match_bit_order(received);
    std::size_t at = 0;
    for (const spi_ioc_transfer& transfer : transfers) {
      if (at + transfer.len > received.size()) throw CallFailure{EIO};
      if (transfer.rx_buf != 0) call.copy_out(transfer.rx_buf, received.data() + at, transfer.len);
      at += transfer.len;
    }
    return static_cast<std::int64_t>(at);
  } catch (const CallFailure& failure) {
    return -failure.error;
  }

  std::weak_ptr<BoardLink> link;
  TrappedCall call;
  OpenDevice::Transferred done;
  std::vector<spi_ioc_transfer> transfers;
  bool lsb_first = false;
  std::vector<Packet> packets;
  Bytes received;
};

/// As in Linux, the settings belong to the device and not to an opening of it.
class Spidev : public OpenDevice {
 public:
  explicit Spidev(std::shared_ptr<BoardLink> link) : link_(std::move(link)) {}

  /// The mode outlasts the last close, and the speed does not.
  void open_anew() { hertz_ = default_spi_hertz; }

  void ioctl(const TrappedCall& call) override {
    const auto request = static_cast<unsigned>(call.argument(1));
    const std::uint64_t at = call.argument(2);
    switch (request) {
      case SPI_IOC_RD_MODE:
        return call.answer_by_storing<Byte>(at, mode_);
      case SPI_IOC_RD_MODE32:
        return call.answer_by_storing(at, mode_);
      case SPI_IOC_RD_LSB_FIRST:
        return call.answer_by_storing<Byte>(at, (mode_ & SPI_LSB_FIRST) != 0 ? 1 : 0);
      case SPI_IOC_RD_BITS_PER_WORD:
        return call.answer_by_storing<Byte>(at, 8);
      case SPI_IOC_RD_MAX_SPEED_HZ:
        return call.answer_by_storing(at, hertz_);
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
      case SPI_IOC_WR_MAX_SPEED_HZ: {
        const auto hertz = call.fetch<__u32>(at);
        if (hertz == 0) throw CallFailure{EINVAL};
        hertz_ = hertz;
        break;
      }
      default:
        return message_ioctl(call, request);
    }
    call.succeed(0);
  }

  void transfer(const TrappedCall& call, const Transfer& buffer, const Transferred& done) override {
    if (buffer.size > spidev_buffer) throw CallFailure{EMSGSIZE};
    if (buffer.address == 0 && buffer.size > 0) throw CallFailure{EFAULT};
    spi_ioc_transfer one{.len = static_cast<__u32>(buffer.size)};
    (buffer.reading ? one.rx_buf : one.tx_buf) = buffer.address;
    start(call, {one}, done);
  }

 private:
  static void check_word_size(int bits) {
    if (bits != 0 && bits != 8) throw CallFailure{EINVAL};
  }

  /// A controller that has only single data lines passes over a wish for more.
  void set_mode(__u32 mode) {
    constexpr __u32 wide_out = SPI_TX_DUAL | SPI_TX_QUAD, wide_in = SPI_RX_DUAL | SPI_RX_QUAD;
    if (std::popcount(mode & wide_out) > 1 || std::popcount(mode & wide_in) > 1)
      throw CallFailure{EINVAL};
    mode &= ~(wide_out | wide_in | SPI_TX_OCTAL | SPI_RX_OCTAL);
    if ((mode & ~(SPI_MODE_3 | SPI_LSB_FIRST)) != 0) throw CallFailure{EINVAL};
    mode_ = mode;
  }

  void message_ioctl(const TrappedCall& call, unsigned request) {
    if ((request & ~IOCSIZE_MASK) != _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, 0))
      throw CallFailure{ENOTTY};
    const std::size_t size = _IOC_SIZE(request);
    if (size % sizeof(spi_ioc_transfer) != 0) throw CallFailure{EINVAL};
    if (size == 0) return call.succeed(0);
    std::vector<spi_ioc_transfer> transfers(size / sizeof(spi_ioc_transfer));
    call.copy_in(call.argument(2), transfers.data(), size);
    start(call, transfers, [call](std::int64_t result) {
      result < 0 ? call.refuse(static_cast<int>(-result)) : call.succeed(result);
    });
  }

  /// Each way has a buffer of its own. Bytes that use neither have a limit of ours.
  static void check_sizes(const std::vector<spi_ioc_transfer>& transfers) {
    std::size_t sent = 0, received = 0, all = 0;
    for (const spi_ioc_transfer& transfer : transfers) {
      sent += transfer.tx_buf != 0 ? transfer.len : 0;
      received += transfer.rx_buf != 0 ? transfer.len : 0;
      all += transfer.len;
    }
    if (std::max(sent, received) > spidev_buffer || all > 4 * spidev_buffer)
      throw CallFailure{EMSGSIZE};
  }

  SpiPart part_of(const SpidevMessage& message, const spi_ioc_transfer& transfer) const {
    check_word_size(transfer.bits_per_word);
    const __u32 hertz = transfer.speed_hz != 0 ? transfer.speed_hz : hertz_;
    if (hertz < 1000 || (transfer.tx_buf != 0 && transfer.tx_nbits > 1) ||
        (transfer.rx_buf != 0 && transfer.rx_nbits > 1)) {
      throw CallFailure{EINVAL};
    }
    SpiPart part{Bytes(transfer.len), static_cast<int>(std::min<__u32>(hertz, 50'000'000)),
                 transfer.delay_usecs, true};
    if (transfer.tx_buf != 0)
      message.call.copy_in(transfer.tx_buf, part.bytes.data(), transfer.len);
    message.match_bit_order(part.bytes);
    return part;
  }

  /// With a delay between words, each byte is a part.
  static void add_part(std::vector<SpiPart>& parts, SpiPart part, int word_delay) {
    const std::size_t leading = word_delay > 0 && !part.bytes.empty() ? part.bytes.size() - 1 : 0;
    for (std::size_t n = 0; n < leading; ++n)
      parts.push_back({{part.bytes[n]}, part.hertz, word_delay, true});
    part.bytes.erase(part.bytes.begin(), part.bytes.begin() + static_cast<std::ptrdiff_t>(leading));
    parts.push_back(std::move(part));
  }

  void start(const TrappedCall& call, const std::vector<spi_ioc_transfer>& transfers,
             const Transferred& done) {
    check_sizes(transfers);
    if ((mode_ & SPI_MODE_3) != SPI_MODE_3) {
      if (!std::exchange(warned_, true))
        log_warning(fmt::format("the port needs SPI mode 3, not {}", mode_ & SPI_MODE_3));
      throw CallFailure{EINVAL};
    }
    const auto message = std::make_shared<SpidevMessage>(link_, call);
    message->done = done;
    message->transfers = transfers;
    message->lsb_first = (mode_ & SPI_LSB_FIRST) != 0;
    bool selected = false;
    for (const spi_ioc_transfer& transfer : transfers) {
      if (!selected) message->packets.emplace_back();
      SpidevMessage::Packet& packet = message->packets.back();
      add_part(packet.parts, part_of(*message, transfer), transfer.word_delay_usecs);
      // On the last transfer, cs_change means the opposite.
      selected = (transfer.cs_change != 0) == (&transfer == &transfers.back());
      if (selected) continue;
      packet.parts.back().holds = false;
      packet.delay =
          std::chrono::microseconds(std::exchange(packet.parts.back().pause_microseconds, 0));
    }
    message->send(0);
  }

  std::shared_ptr<BoardLink> link_;
  __u32 mode_ = SPI_MODE_3;
  __u32 hertz_ = default_spi_hertz;
  bool warned_ = false;
};

}  // namespace

void add_spi_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link,
                 const std::string& path, int board) {
  files.devices[path] = {
      VirtualDevice::Kind::stream, makedev(spidev_major, files.devices.size()), SPI_IOC_MAGIC,
      [device = std::make_shared<Spidev>(link)](Openings&, bool first) {
        if (first) device->open_anew();
        return device;
      },
      [board, name = name_of(path)](FileTree& tree, dev_t number) {
        const std::string port =
            add_board_folder(tree, board) + "/spi" + name.substr(sizeof "spidev" - 1);
        SysfsDevice{.folder = port,
                    .subsystem = "/sys/bus/spi",
                    .driver = "spidev",
                    .attributes = {{"modalias", "spi:spidev"}}}
            .add_to(tree);
        SysfsDevice{.folder = port + "/spidev/" + name,
                    .subsystem = "/sys/class/spidev",
                    .node = name,
                    .number = number}
            .add_to(tree);
        tree.add_text("/sys/module/spidev/parameters/bufsiz", fmt::format("{}\n", spidev_buffer));
      }};
}

}  // namespace camsim
