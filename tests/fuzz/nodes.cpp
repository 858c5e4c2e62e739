// System calls on the I2C, SPI, GPIO, serial and video nodes, by a caller whose memory the input
// fills. Each step begins with a byte that chooses one of those in `Caller::step`.
#include <fcntl.h>
#include <linux/gpio.h>
#include <seccomp.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include <cstring>
#include <deque>

#include "sim/host/exec/bus_calls.hpp"
#include "sim/host/exec/interruptions.hpp"
#include "sim/host/exec/node_socket.hpp"
#include "sim/host/nodes/board_nodes.hpp"
#include "sim/host/system/processes.hpp"
#include "tests/fuzz/support/fake_link.hpp"

namespace camsim::fuzz {
namespace {

/// The caller's descriptors are this process's own. Its addresses are small, so that they are met.
class FakeChannel : public CallChannel {
 public:
  static constexpr std::uint64_t first_address = 0x100, end_address = 0x4000;

  Bytes memory = Bytes(end_address);
  std::deque<Descriptor> files;
  std::vector<std::optional<seccomp_notif_resp>> answers;  ///< By the call's id.

  bool read(const seccomp_notif& /*call*/, std::uint64_t from, void* to,
            std::size_t size) override {
    return is_mapped(from, size) && (std::memcpy(to, &memory[from], size), true);
  }
  bool write(const seccomp_notif& call, std::uint64_t to, const void* from,
             std::size_t size) override {
    require(is_unanswered(call), "nothing is stored after the answer");
    return is_mapped(to, size) && (std::memcpy(&memory[to], from, size), true);
  }
  int give(const seccomp_notif_addfd& request) override {
    const auto source = static_cast<int>(request.srcfd), number = static_cast<int>(request.newfd);
    const int fd = request.flags != 0 ? dup2(source, number) : dup(source);
    if (fd >= 0 && std::ranges::count(files, fd, &Descriptor::get) == 0) files.emplace_back(fd);
    return fd;
  }
  bool is_unanswered(const seccomp_notif& call) override { return !answers[call.id]; }
  void respond(const seccomp_notif& call, const seccomp_notif_resp& response) override {
    require(is_unanswered(call), "a call gets one answer");
    require(response.error <= 0 && response.error > -134 && response.val >= 0,
            "an answer is a count or an errno");
    answers[call.id] = response;
  }

 private:
  static bool is_mapped(std::uint64_t at, std::size_t size) {
    return at >= first_address && at < end_address && size <= end_address - at;
  }
};

class Caller {
 public:
  explicit Caller(Case& input) : input_(input) {
    add_board_nodes(files_, link_,
                    {"/dev/i2c-1", "/dev/spidev1.0", "/dev/gpiochip1", "/dev/video1"}, 1);
    for (const char* path : {"/dev/i2c-1", "/dev/spidev1.0"}) open_bus(path);
    open_chip();
  }

  void step() {
    switch (input_.byte() % 12) {
      case 0: {  // An address, a count, and bytes to put there.
        const std::size_t at = word() % (FakeChannel::end_address - 255);
        return void(std::ranges::copy(input_.counted(), &channel_->memory[at]));
      }
      case 1:  // A descriptor, a request of four bytes, and its argument.
        return on_descriptor({SCMP_SYS(ioctl)}, [&] { return word() | word() << 16; });
      case 2:  // A descriptor, which of these calls, an address and a size.
        return on_descriptor({SCMP_SYS(read), SCMP_SYS(write), SCMP_SYS(pread64), SCMP_SYS(readv),
                              SCMP_SYS(writev), SCMP_SYS(pwritev2), SCMP_SYS(lseek)},
                             [&] { return word(); });
      case 3:  // Which of the serial port's requests, and its argument.
        return on_terminal();
      case 4:
        return open_chip();
      case 5:  // The descriptor to close.
        if (channel_->files.size() > 1)
          channel_->files.erase(channel_->files.begin() + choose_file());
        return;
      case 6: {  // The pin and level of an edge.
        const Byte choice = input_.byte();
        return link_->on_edge({choice % 2 == 0 ? "VD" : "P0", choice / 2 % 2 != 0, choice});
      }
      case 7:
        link_->next_error = input_.byte() % 2 == 0 ? EAGAIN : ENXIO;
        return;
      case 8:
        return open_bus("/dev/video1");
      case 9:  // A descriptor, a length and an offset.
        return serve(
            call(SCMP_SYS(mmap), {0, word(), PROT_READ, MAP_SHARED, fd_at(choose_file()), word()}));
      default:  // The width and height of a frame, and whether the grabber is told of them.
        return show_frame();
    }
  }

  /// Closing must have given every line back.
  void finish() {
    channel_->files.clear();
    open_chip();
    link_->next_error = 0;
    const gpio_v2_line_request all{.offsets = {0, 1, 2, 3, 4}, .num_lines = 5};
    std::memcpy(&channel_->memory[FakeChannel::first_address], &all, sizeof all);
    serve(call(SCMP_SYS(ioctl), {fd_at(0), GPIO_V2_GET_LINE_IOCTL, FakeChannel::first_address}));
    require(channel_->answers.back()->error == 0, "closed lines are free");
    channel_->files.clear();
    openings_.forget_closed_events();
  }

 private:
  std::uint64_t word() {
    const Byte low = input_.byte();
    return low | input_.byte() << 8;
  }
  int choose_file() { return static_cast<int>(input_.byte() % channel_->files.size()); }
  std::uint64_t fd_at(int index) const { return channel_->files[index].get(); }

  TrappedCall call(int number, std::initializer_list<std::uint64_t> arguments) {
    seccomp_notif notice{channel_->answers.size(), static_cast<__u32>(getpid()), 0, {.nr = number}};
    std::ranges::copy(arguments, notice.data.args);
    channel_->answers.emplace_back();
    return {channel_, notice};
  }

  void open_bus(const std::string& path) {
    if (channel_->files.size() < 16) {
      openings_.open_bus(call(SCMP_SYS(open), {}), path, files_.devices.at(path),
                         O_RDWR | O_NONBLOCK);
    }
  }

  void show_frame() {
    GrabberState state = link_->facts().grabber;
    imaging::Picture picture{
        .rate = {25}, .interlaced = true, .pixel_aspect = {4, 3}, .start = 40ms * frames_++};
    const int pairs = 1 + input_.byte() % 16, rows = 1 + input_.byte() % 16;
    picture.y = {2 * pairs, rows};
    if (rows % 3 != 0) picture.cb = picture.cr = {pairs, rows};
    state.signal.width = 2 * pairs;
    state.signal.height = rows;
    if (input_.byte() % 2 != 0) link_->on_grabber(state);
    link_->on_frame(picture, rows == 1);
  }

  void open_chip() {
    const std::string& path = files_.devices.at("/dev/gpiochip1").stand_in->path();
    if (channel_->files.size() < 16)
      channel_->files.emplace_back(open(path.c_str(), O_RDWR | O_NOCTTY));
  }

  void on_descriptor(const std::vector<int>& numbers,
                     const std::function<std::uint64_t()>& second) {
    const std::uint64_t fd = fd_at(choose_file());
    const int number = numbers[numbers.size() == 1 ? 0 : input_.byte() % numbers.size()];
    serve(call(number, {fd, second(), word()}));
  }

  void serve(const TrappedCall& trapped) {
    const bool is_ioctl = trapped.number() == SCMP_SYS(ioctl);
    struct stat status {};
    const int fd = trapped.int_argument(trapped.number() == SCMP_SYS(mmap) ? 4 : 0);
    fstat(fd, &status);
    const Openings::Opening* found = openings_.find(trapped, fd, status);
    const Openings::Opening opening =
        found != nullptr
            ? *found
            : Openings::Opening{files_.devices.at("/dev/gpiochip1").open(openings_, false)};
    if (NodeSocket* socket = opening.device->socket()) socket->take_place(trapped, fd, status);
    try {
      if (!opening.node.empty()) {
        answer_bus_call(trapped, opening, files_.devices.at(opening.node));
      } else if (is_ioctl) {
        opening.device->ioctl(trapped);
      } else {
        opening.events&& trapped.number() == SCMP_SYS(read) ? opening.events->answer_read(trapped)
                                                            : trapped.leave_to_kernel();
      }
    } catch (const CallFailure& failure) {
      trapped.refuse(failure.error);
    }
    require(!trapped.is_unanswered(), "a call gets an answer");
  }

  void on_terminal() {
    TerminalDriver& driver = *files_.terminals.front();
    const std::vector<unsigned> requests = driver.requests();
    const unsigned request = requests[input_.byte() % requests.size()];
    const TrappedCall trapped = call(SCMP_SYS(ioctl), {0, request, word()});
    try {
      driver.ioctl(trapped, interruptions_);
    } catch (const CallFailure& failure) {
      trapped.refuse(failure.error);
    }
    require(request == TIOCMIWAIT || !trapped.is_unanswered(), "a call gets an answer");
  }

  Case& input_;
  int frames_ = 0;
  EventLoop loop_;
  Descriptor terminal_{posix_openpt(O_RDWR | O_NOCTTY)};
  std::shared_ptr<FakeLink> link_ = std::make_shared<FakeLink>(terminal_.get());
  std::shared_ptr<FakeChannel> channel_ = std::make_shared<FakeChannel>();
  VirtualFiles files_;
  Interruptions interruptions_{loop_};
  Openings openings_{loop_, interruptions_};
};

}  // namespace

void fuzz_nodes(Case& input) {
  const std::size_t descriptors = numbers_in("/proc/self/fd").size();
  {
    Caller caller(input);
    while (!input.ended()) caller.step();
    caller.finish();
  }
  require(numbers_in("/proc/self/fd").size() == descriptors, "no descriptor is lost");
}

}  // namespace camsim::fuzz
