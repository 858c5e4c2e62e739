#include "tools/camsim/capture_arguments.hpp"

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

void CaptureArguments::add_to(std::vector<Argument>& arguments) {
  arguments.insert(
      arguments.end(),
      {{"--baud", "N", "The serial link's rate; by default it is found", &baud_},
       {"--word", "8N1", "The serial link's data bits, parity and stop bits", &word_},
       {"--device", "PATH|FD", "In strace's output: the camera's node or descriptor", &device_},
       {"--glitch", "TIME", "Take out pulses shorter than this; by default the bus's rate decides",
        &glitch_}});
}

traffic::CaptureOptions CaptureArguments::options(const wave::Request& request) const {
  traffic::CaptureOptions options{.request = request, .device = device_};
  if (!baud_.empty()) {
    options.baud = within("--baud", [&] {
      return static_cast<int>(parse_integer(baud_, traffic::lowest_baud, traffic::highest_baud));
    });
  }
  if (!word_.empty()) options.word = within("--word", [&] { return parse_uart_word(word_); });
  if (!glitch_.empty())
    options.glitch = within("--glitch", [&] { return Duration(glitch_).absolute(); });
  return options;
}

}  // namespace camsim::cli
