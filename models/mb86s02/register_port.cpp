#include "models/mb86s02/register_port.hpp"

#include <fmt/core.h>

#include <optional>
#include <utility>

#include "models/common/field_values.hpp"
#include "models/mb86s02/commands.hpp"
#include "models/mb86s02/rules.hpp"

namespace camsim::mb86s02 {
namespace {

constexpr auto window_code = one_of<6, 10, 11, 12>;
constexpr FieldLimit register_limits[] = {
    {"MD2.AGC_MODE", one_of<0, 2, 3>}, {"A_WID.V", window_code},
    {"A_WID.H", window_code},          {"W_WID.V", window_code},
    {"W_WID.H", window_code},          {"A_INTG", from_to<0, 24>},
    {"A_MAXG", from_to<0, 24>},        {"PWRSV.INTERVAL", from_to<2, 31>},
    {"BKCLP.OFF", one_of<0>},
};

std::optional<Physical> measure_register(const Field& field, int value) {
  const std::string_view name = field.name;
  const double amount = value;
  if (name == "A_INTG" || name == "A_MAXG" || name == "AI_AGAIN.GAIN")
    return Physical{amount, "dB"};
  if (name == "A_LINEU" || name == "A_LINEB") return Physical{2 * amount, "lines"};
  if (name == "T_HWID") return Physical{2 * amount, "pixels"};
  if (name == "T_VWID") return Physical{128 + amount, "lines"};
  if (name == "HTC") return Physical{500 + 2 * amount, "pixels"};
  return std::nullopt;
}

bool is_gamma_knee(int address) {
  return address == Registers::Name("G_I2").bits().address ||
         address == Registers::Name("G_I3").bits().address;
}

}  // namespace

Exchange decode_access(const Registers& registers, Byte address, Byte value, bool written) {
  return {.command = written ? write_command : read_command,
          .request = written ? Bytes{address, value} : Bytes{address},
          .reply = written ? Bytes{} : Bytes{value},
          .detail = fmt::format("{:02X}h", address),
          .fields = measured(fields_in(registers, address, {&value, 1}), measure_register),
          .written = written};
}

bool RegisterPort::select(int address, bool read) {
  review_gamma_knees();
  expects_pointer_ = !read;
  return chip_.answers(address);
}

bool RegisterPort::write(Byte byte) {
  if (std::exchange(expects_pointer_, false)) {
    pointer_ = byte;
    return true;
  }
  const Byte address = pointer_++;
  const Byte sent[] = {address, byte};
  const Concerning subject(sent);
  if (traffic_is_heard()) announce(decode_access(registers_, address, byte, true));
  if (address < register_count) {
    registers_.review_write(address, byte);
    review_limits(rule::out_of_range, register_limits, fields_in(registers_, address, {&byte, 1}));
    if (is_gamma_knee(address) && byte != registers_.byte(address)) knee_write_ = {address, byte};
    chip_.store(address, byte);
  } else {
    report_misuse(rule::no_register, fmt::format("{:02X}h went to address {:02X}h", byte, address));
  }
  return true;
}

// This waits for the end of the message, which may move both knees.
void RegisterPort::review_gamma_knees() {
  const Bytes sent = std::exchange(knee_write_, {});
  const int low = registers_.get("G_I2"), high = registers_.get("G_I3");
  if (sent.empty() || low <= high) return;
  report_misuse(
      rule::out_of_range, sent,
      fmt::format("G_I2 is {:02X}h, and may not exceed G_I3, which is {:02X}h", low, high));
}

Byte RegisterPort::read() {
  chip_.refresh();
  read_address_ = pointer_++;
  read_value_ = read_address_ < register_count ? registers_.byte(read_address_) : 0;
  return read_value_;
}

void RegisterPort::sent() {
  if (traffic_is_heard()) announce(decode_access(registers_, read_address_, read_value_, false));
}

}  // namespace camsim::mb86s02
