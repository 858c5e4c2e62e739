// What the MCB100 asks of its host.
#pragma once

#include "models/common/rules.hpp"

namespace camsim::mcb100 {
namespace rule {

inline constexpr Rule baud_rate{"mcb100.baud-rate", "set the port to 9600 baud"};
inline constexpr Rule count_too_small{"mcb100.count-too-small",
                                      "count the first byte itself and the category too"};
inline constexpr Rule e2rsw_left_set{"mcb100.e2rsw-left-set",
                                     "clear E2RSW once the data have been fetched"};
inline constexpr Rule eeprom_code{
    "mcb100.eeprom-code", "use A4h with E2WR, A3h or A0h with E2WEN, and A8h with E2RAL1-4"};
inline constexpr Rule eeprom_protected{"mcb100.eeprom-protected", "send write enable first"};
inline constexpr Rule eeprom_still_reading{"mcb100.eeprom-still-reading",
                                           "clear E2RAL1-4 before fetching the data"};
inline constexpr Rule eeprom_two_commands{"mcb100.eeprom-two-commands",
                                          "set one of E2WR, E2WEN and E2RAL1-4 at a time"};
inline constexpr Rule framing{"mcb100.framing", "use 9600 baud, 8 data bits and no parity"};
inline constexpr Rule modes_without_sw{"mcb100.modes-without-sw", "set SW in CAT8 byte 2"};
inline constexpr Rule no_category{"mcb100.no-category", "categories run from 1 to 10"};
inline constexpr Rule no_spec_code{"mcb100.no-spec-code", "send SPCODE 0 to set nothing"};
inline constexpr Rule not_listening{"mcb100.not-listening",
                                    "wait for the eighth field after power-on"};
inline constexpr Rule out_of_range{"mcb100.out-of-range",
                                   "keep to the values that `describe` lists"};
inline constexpr Rule packet_too_long{"mcb100.packet-too-long",
                                      "send no more bytes than the category has"};
inline constexpr Rule packet_too_short{
    "mcb100.packet-too-short",
    "send as many bytes as the first says, counting it and the category"};
inline constexpr Rule packets_too_close{"mcb100.packets-too-close",
                                        "leave a field between packets"};

}  // namespace rule

/// All of the rules above. Those that several chips share are in `shared_rules.hpp`.
inline constexpr Rule rules[] = {
    rule::baud_rate,           rule::count_too_small,  rule::e2rsw_left_set,
    rule::eeprom_code,         rule::eeprom_protected, rule::eeprom_still_reading,
    rule::eeprom_two_commands, rule::framing,          rule::modes_without_sw,
    rule::no_category,         rule::no_spec_code,     rule::not_listening,
    rule::out_of_range,        rule::packet_too_long,  rule::packet_too_short,
    rule::packets_too_close};

}  // namespace camsim::mcb100
