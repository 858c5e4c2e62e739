// The firmware's use of its EEPROM.
#pragma once

#include <map>
#include <set>

#include "models/common/task.hpp"
#include "models/common/time.hpp"
#include "models/cxd4103/parameters.hpp"

namespace camsim::cxd4103 {

/// The way to the EEPROM's 16-bit words.
class WordBus {
 public:
  virtual ~WordBus() = default;
  virtual std::uint16_t read_word(int address) = 0;
  virtual void write_word(int address, std::uint16_t word) = 0;

  /// Reads a word for `Store`. A bus that takes simulated time overrides this.
  virtual Task<std::uint16_t> read_word_task(int address) { co_return read_word(address); }
  /// Writes a word for `Store`. A bus that takes simulated time overrides this.
  virtual Task<> write_word_task(int address, std::uint16_t word) {
    co_return write_word(address, word);
  }
};

/// Addresses count the EEPROM's bytes. The functions that end in `_task` wait for the bus; each has
/// a twin without that ending, which runs it with `Task::run_blocking`.
class Store {
 public:
  Store(WordBus& bus, Constants& constants);

  /// Forgets unfinished writes, and reads all that is stored. Gives nothing if the chip ID is
  /// missing.
  Task<Bytes> read_image_task();
  Bytes read_image() { return read_image_task().run_blocking(); }
  /// Returns whether the EEPROM has the chip ID, or is about to get it.
  bool valid() const { return valid_; }

  /// Reads `count` bytes as the EEPROM has them now, without the writes that still wait.
  Task<Bytes> read_task(int address, int count);
  Bytes read(int address, int count) { return read_task(address, count).run_blocking(); }
  /// Queues `bytes` for `write_next_word`.
  void write(int address, ByteView bytes);

  /// Stores parameters as they stand at the next `take_snapshot`.
  void save(int first_parameter, int count);
  void save_all();
  bool saves(int parameter) const { return to_save_.contains(parameter); }
  /// `stored` is the firmware's copy of the EEPROM, and is kept up to date.
  void take_snapshot(const Parameters& parameters, Parameters& stored);

  bool has_words_to_write() const { return !pending_.empty(); }
  bool unfinished() const { return has_words_to_write() || !to_save_.empty(); }
  /// Writes the highest word of the queue, which must not be empty.
  Task<> write_next_word_task();
  void write_next_word() { write_next_word_task().run_blocking(); }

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
