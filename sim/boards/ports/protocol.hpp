// What `camsim decode` must know of a board's protocol, since it meets replies that the model did
// not give. A board overrides what applies to it. With none of this, its captures are still
// decoded, but a reply that differs is shown as bytes alone.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "models/common/i2c.hpp"
#include "models/common/registers.hpp"
#include "models/common/report.hpp"
#include "models/common/traffic.hpp"

namespace camsim {

/// A part of a reply. Bits that belong to no such part are the same in every camera.
struct ReplyValue {
  enum class Source {
    design,    ///< The request or the camera's design decides it, or the constant of this name.
    memory,    ///< A register or a cell, which always has this name.
    state,     ///< It follows from state that has no name of its own.
    light,     ///< It is measured in the picture.
    checksum,  ///< `Protocol::decode` checks it.
  };

  std::string name;
  Bits bits;  ///< Its `address` counts the bytes of the reply.
  Source source = Source::design;
  /// Its bytes read as 0 for a few lines, within 3 ms of the field sync.
  bool may_be_blank = false;
};

/// Returns the values of `count` registers from `address`, which stand at `offset` in a reply.
/// `name_of` names an address, for the bits that are no whole field.
std::vector<ReplyValue> register_values(const RegisterFile& registers, int address, int count,
                                        int offset, const std::function<std::string(int)>& name_of);

/// A cell that is no register, such as one of an EEPROM, by the name that a `ReplyValue` gives it.
struct StoredCell {
  std::string name;
  std::optional<int> value;  ///< Empty if the request does not tell it.
};

/// What decides when a message comes.
struct ReplyTiming {
  /// By how much it varies with the moment in the field.
  Time spread = {};
  /// The constants that set it. `fit` takes the last, once other messages have settled the rest.
  std::vector<std::string> constants = {};
  /// The registers whose earlier values decide it too.
  std::vector<std::string> registers = {};
  bool follows_light = false;
};

/// Its functions answer for the model as it is at the moment of the call.
class Protocol {
 public:
  /// Who changes a register, besides the host.
  enum class Keeper {
    nobody,
    motor,     ///< It is on its way to the host's value for as long as the camera is busy.
    firmware,  ///< It is worked out from other settings, or from pins.
    light,     ///< It is a measurement, or an automatic control sets it.
  };
  /// Why a request was turned down.
  enum class Refusal {
    none,
    request,  ///< It is wrong whatever has gone before.
    state,    ///< It does not suit the camera's settings or its EEPROM.
    busy,
  };

  struct Traits {
    /// A byte goes out alongside each one that comes in.
    bool duplex = false;
    /// The longest that a write takes to show in the registers.
    Time write_lag = {};
    /// The most that `busy_after` returns.
    Time longest_busy = {};
    /// What a host has broken if the camera answers that it is busy.
    const Rule* busy_rule = nullptr;
  };

  virtual ~Protocol() = default;

  virtual Traits traits() const { return {}; }
  /// Returns the settings, as NAME=VALUE, with which the board talks on its clocked port.
  virtual std::vector<std::string> settings_for_spi() const { return {}; }
  /// Returns those with which it talks at this rate.
  virtual std::vector<std::string> settings_for_baud(int /*baud*/) const { return {}; }

  // The next two only save time.

  /// Stops the model's pictures until its next reset, as nothing that follows the light is judged.
  virtual void stop_pictures() const {}
  /// Returns the device that has this address, if it needs no wires to take a transfer at up to
  /// 400 kHz.
  virtual I2cDevice* i2c_device(int /*address*/) const { return nullptr; }

  /// Returns whether `bytes` are one whole and well-formed request.
  virtual bool is_request(ByteView /*bytes*/) const { return false; }
  /// Returns whether a message of the camera's ends with the last of `bytes`. If that cannot be
  /// told, the next request ends it.
  virtual bool ends_reply(ByteView /*bytes*/) const { return false; }
  /// Returns whether the camera sends this message by itself, when it has finished a write.
  virtual bool is_completion(ByteView /*message*/) const { return false; }

  /// Returns the model's exchange as it would read with another reply, or nothing if that reply is
  /// malformed. Of `ours`, only the request is sure to be there.
  virtual std::optional<Exchange> decode(const Exchange& ours, const Bytes& reply) const;
  /// Returns the parts of an exchange's reply.
  virtual std::vector<ReplyValue> values_in(const Exchange& exchange) const;
  /// Returns the cells that a request changes, if it is carried out.
  virtual std::vector<StoredCell> cells_stored_by(const Exchange& /*exchange*/) const { return {}; }
  virtual Refusal refusal_in(const Exchange& exchange) const {
    return exchange.refused ? Refusal::request : Refusal::none;
  }
  virtual Keeper keeper_of(const Field& /*field*/) const { return Keeper::nobody; }
  /// Returns whether the model breaks this rule only with certain settings.
  virtual bool depends_on_settings(const Rule& /*rule*/) const { return false; }

  /// Returns the longest that the camera may stay busy after an exchange.
  virtual Time busy_after(const Exchange& /*exchange*/) const { return {}; }
  /// Returns what decides the time from the end of the request to the reply; or nothing if that
  /// time is not to be judged.
  virtual std::optional<ReplyTiming> reply_timing(const Exchange& /*exchange*/) const { return {}; }
  /// Returns what decides the time from the reply to the completion, if one follows.
  virtual std::optional<ReplyTiming> completion_timing(const Exchange& /*write*/) const {
    return {};
  }
};

}  // namespace camsim
