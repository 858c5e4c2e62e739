// What the CXD4103 asks of its host.
#pragma once

#include "models/common/rules.hpp"

namespace camsim::cxd4103 {
namespace rule {

inline constexpr Rule access{
    "cxd4103.access",
    "stay inside the category or the EEPROM, and start a blank EEPROM with a batch write"};
inline constexpr Rule baud_rate{"cxd4103.baud-rate",
                                "use 19200 baud (9600 with BPSSEL 0), 8 bits and no parity"};
inline constexpr Rule byte_number{"cxd4103.byte-number",
                                  "count bytes from 1 to the category's size"};
inline constexpr Rule category{"cxd4103.category",
                               "use categories 1 to 24, and not 5, 22 or 23 with the EEPROM"};
inline constexpr Rule command{"cxd4103.command", "use commands 01h to 07h"};
inline constexpr Rule communication{"cxd4103.communication",
                                    "match the baud rate, and wait for each reply to end"};
inline constexpr Rule crossed_limits{"cxd4103.crossed-limits",
                                     "keep each lower limit below the upper one that goes with it"};
inline constexpr Rule digital_mode{"cxd4103.digital-mode",
                                   "use MODESEL 0, 3, 6 or 9 for digital video"};
inline constexpr Rule eeprom_busy{"cxd4103.eeprom-busy",
                                  "wait 18 fields after an EEPROM write, 360 after a batch write"};
inline constexpr Rule eeprom_without_cpuhold{
    "cxd4103.eeprom-without-cpuhold",
    "set CPUHOLD before you store parameters, and clear it after"};
inline constexpr Rule line_lock_mode{"cxd4103.line-lock-mode",
                                     "use MODESEL 2, 5, 8 or Bh, which have the PLL"};
inline constexpr Rule not_listening{"cxd4103.not-listening", "wait 10 fields after reset"};
inline constexpr Rule out_of_range{"cxd4103.out-of-range",
                                   "keep to the values that `describe` lists"};
inline constexpr Rule overwritten_by_firmware{"cxd4103.overwritten-by-firmware",
                                              "set CPUHOLD first, or the hold bit of that control"};
inline constexpr Rule overwritten_by_port{"cxd4103.overwritten-by-port",
                                          "set PDRHOLD first, or use the port"};
inline constexpr Rule packet_length{"cxd4103.packet-length",
                                    "make the first byte the packet's length"};
inline constexpr Rule packet_too_long{"cxd4103.packet-too-long",
                                      "send at most 32 bytes in a packet"};
inline constexpr Rule prohibited_period{
    "cxd4103.prohibited-period",
    "keep clear of the 10 fields after reset, the two lines after VD, and the 0.5 ms (EEPROM "
    "reads: 3 ms) after a packet"};
inline constexpr Rule reserved_bits{
    "cxd4103.reserved-bits", "read the byte first, and change only the bits that have a name"};
inline constexpr Rule reset_during_write{"cxd4103.reset-during-write",
                                         "let an EEPROM write end before a reset"};
inline constexpr Rule reset_width{"cxd4103.reset-width", "hold XRST low for at least 500 ns"};
inline constexpr Rule sck_idle{"cxd4103.sck-idle", "bring SCK high before XCS falls"};
inline constexpr Rule sck_rate{"cxd4103.sck-rate",
                               "keep SCK at 400 kHz or less, and rest for a cycle between bytes"};
inline constexpr Rule timeout{"cxd4103.timeout", "send each packet whole within 15 fields"};

}  // namespace rule

/// All of the rules above. Those that several chips share are in `shared_rules.hpp`.
inline constexpr Rule rules[] = {rule::access,
                                 rule::baud_rate,
                                 rule::byte_number,
                                 rule::category,
                                 rule::command,
                                 rule::communication,
                                 rule::crossed_limits,
                                 rule::digital_mode,
                                 rule::eeprom_busy,
                                 rule::eeprom_without_cpuhold,
                                 rule::line_lock_mode,
                                 rule::not_listening,
                                 rule::out_of_range,
                                 rule::overwritten_by_firmware,
                                 rule::overwritten_by_port,
                                 rule::packet_length,
                                 rule::packet_too_long,
                                 rule::prohibited_period,
                                 rule::reserved_bits,
                                 rule::reset_during_write,
                                 rule::reset_width,
                                 rule::sck_idle,
                                 rule::sck_rate,
                                 rule::timeout};

}  // namespace camsim::cxd4103
