// The firmware's use of its EEPROM.
#pragma once

#include <map>
#include <set>

#include "models/common/time.hpp"
#include "models/cxd4103/parameters.hpp"

namespace camsim::cxd4103 {

/// On the chip these calls take time; the firmware does not notice.
class WordBus {
 public:
  virtual ~WordBus() = default;
  virtual std::uint16_t read_word(int address) = 0;
  virtual void write_word(int address, std::uint16_t word) = 0;
};

class Store {
 public:
  Store(WordBus& bus, Constants& constants);

  /// Forgets unfinished writes, and reads all that is stored; nothing, without the chip ID.
  Bytes read_image();
  bool valid() const { return valid_; }

  Bytes read(int address, int count);
  void write(int address, ByteView bytes);

  /// Stores parameters as they stand at the next `take_snapshot`.
  void save(int first_parameter, int count);
  void save_all();
  bool saves(int parameter) const { return to_save_.contains(parameter); }
  /// `stored` is the firmware's copy of the EEPROM, and is kept up to date.
  void take_snapshot(const Parameters& parameters, Parameters& stored);

  bool has_words_to_write() const { return !pending_.empty(); }
  bool unfinished() const { return has_words_to_write() || !to_save_.empty(); }
  void write_next_word();

 private:
  WordBus& bus_;
  Bytes chip_id_;
  bool valid_ = false;
  bool save_chip_id_ = false;
  std::set<int> to_save_;
  std::map<int, Byte> pending_;
};

void load_image(ByteView image, Parameters& parameters);

}  // namespace camsim::cxd4103
