// What the CCB-EX37 asks of its host.
#pragma once

#include "models/common/rules.hpp"

namespace camsim::ccb_ex37 {
namespace rule {

inline constexpr Rule baud_rate{"ccb-ex37.baud-rate", "use 19200 baud, 8 bits and no parity"};
inline constexpr Rule before_done{"ccb-ex37.before-done",
                                  "wait for DONE, or 10 s, before the next write"};
inline constexpr Rule broken_packet{"ccb-ex37.broken-packet",
                                    "send each packet whole, and wait for its answer"};
inline constexpr Rule checksum{"ccb-ex37.checksum",
                               "end a packet with the exclusive or of its other bytes"};
inline constexpr Rule invalid_data{"ccb-ex37.invalid-data",
                                   "send what IQR, MIR and SYS offer, at the command's length"};
inline constexpr Rule no_register{"ccb-ex37.no-register", "read only the registers that IQR lists"};
inline constexpr Rule not_listening{"ccb-ex37.not-listening", "wait for DSR after power-on"};
inline constexpr Rule one_shot_ignored{
    "ccb-ex37.one-shot-ignored", "trigger it with bit 7 clear, on a function whose IQR offers it"};
inline constexpr Rule over_limit{"ccb-ex37.over-limit",
                                 "stay within the limits that RRQ_HLIMIT gives"};
inline constexpr Rule unknown_command{"ccb-ex37.unknown-command", "use a command of the list"};
inline constexpr Rule unknown_function{"ccb-ex37.unknown-function",
                                       "use a function or mode code that suits the command, or 00"};
inline constexpr Rule write_in_auto{"ccb-ex37.write-in-auto",
                                    "clear bit 7 of the function's STR first"};
inline constexpr Rule write_interval{"ccb-ex37.write-interval",
                                     "with no handshake, leave 10.2 s between writes"};

}  // namespace rule

/// All of the rules above. Those that several chips share are in `shared_rules.hpp`.
inline constexpr Rule rules[] = {rule::baud_rate,       rule::before_done,      rule::broken_packet,
                                 rule::checksum,        rule::invalid_data,     rule::no_register,
                                 rule::not_listening,   rule::one_shot_ignored, rule::over_limit,
                                 rule::unknown_command, rule::unknown_function, rule::write_in_auto,
                                 rule::write_interval};

}  // namespace camsim::ccb_ex37
