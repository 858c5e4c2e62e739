#include "tools/camsim/captures/capture_command.hpp"

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/traffic/captures/serial_format.hpp"

namespace camsim::cli {
namespace {

/// A receiver looks only at the first stop bit, so their number does not matter.
UartWord parse_uart_word(std::string_view text) {
  const std::string word = lower_case(text);
  const std::size_t parity = word.size() < 2 ? word.npos : std::string_view("noems").find(word[1]);
  if (parity == word.npos || word[0] < '5' || word[0] > '8' ||
      !has_name({"", "1", "1.5", "2"}, word.substr(2))) {
    fail("{} is not 5 to 8 data bits, the parity N, O, E, M or S, and the stop bits, as in 8N1",
         quote(text));
  }
  return {word[0] - '0', static_cast<Parity>(parity)};
}

}  // namespace

CaptureCommand::CaptureCommand(Help help) : BoardCommand(std::move(help)) {
  // The capture drives the board's inputs, and its times are not those since power-on.
  std::erase_if(arguments_, [](const Argument& argument) {
    return has_name({"--stimulus", "--at", "--map", "--rate", "--threshold"}, argument.names);
  });
  arguments_.insert(
      arguments_.end(),
      {{"CAPTURE", "", "A waveform or a log; or one for each serial side, the host's first",
        &files_, true},
       {"--untouched", "", "Nothing had been written to the camera since power-on", &untouched_},
       {"--baud", "N", "The serial link's rate; by default it is found", &baud_},
       {"--word", "8N1", "The serial link's data bits, parity and stop bits", &word_},
       {"--device", "PATH|FD", "In strace's output: the camera's node or descriptor", &device_},
       {"--glitch", "TIME", "Take out pulses shorter than this; by default the bus's rate decides",
        &glitch_}});
}

UartWord CaptureCommand::word() const {
  return word_.empty() ? UartWord{} : within("--word", [&] { return parse_uart_word(word_); });
}

traffic::ReplayOptions CaptureCommand::replay_options() const {
  traffic::ReplayOptions options{board_options(), word(), untouched_};
  options.board.keep_eeprom = false;
  return options;
}

void CaptureCommand::require_other_file(const Path& output) const {
  if (output == "-") fail("standard output has the results; name a file");
  for (const std::string& file : files_) {
    if (is_same_place(output, file)) fail("{} would replace the capture", output.string());
  }
}

std::unique_ptr<traffic::Capture> CaptureCommand::open_bus(const traffic::Probing& probing,
                                                           wave::Request request) const {
  std::erase_if(request.map, [&](const wave::Mapping& one) { return probing.passes_over(one); });
  traffic::CaptureOptions options{.request = std::move(request), .word = word(), .device = device_};
  if (!baud_.empty()) {
    options.baud = within("--baud", [&] {
      return static_cast<int>(parse_integer(baud_, traffic::lowest_baud, traffic::highest_baud));
    });
  }
  if (!glitch_.empty())
    options.glitch = within("--glitch", [&] { return Duration(glitch_).absolute(); });
  return traffic::open_capture({files_.begin(), files_.end()}, probing.wiring, options);
}

}  // namespace camsim::cli
