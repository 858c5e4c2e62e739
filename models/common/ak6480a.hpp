// The AK6480A serial EEPROM, 512 words of 16 bits, and the controller that talks to it.
//
// Pins: XCS (active low), SK, DI, DO. A frame is 8 op-code bits, 8 address bits and 16 data bits,
// most significant first, sampled as SK rises. Assumed: the ninth address bit is the last bit of
// the op-code, the even byte of a word is its high byte, and a write takes 3 ms.
// Not modelled: the RESET and RDY/BUSY pins, and sequential reads.
#pragma once

#include "models/common/eeprom_cells.hpp"
#include "models/common/systemc.hpp"
#include "models/common/task.hpp"

namespace camsim {

class Ak6480a : public Module {
 public:
  static constexpr std::size_t size = 1024;
  static constexpr Time write_time = 3ms;

  enum OpCode : Byte { read = 0xA8, write = 0xA4, write_enable = 0xA3, write_disable = 0xA0 };

  InputPin XCS{"XCS", true};
  InputPin SK{"SK", true};
  InputPin DI{"DI", true};
  OutputPin DO{"DO"};

  /// `cells` holds the contents in `size` bytes, and must outlive the module.
  Ak6480a(const sc_module_name& name, EepromCells& cells);

 private:
  void sample_bit();
  void present_bit();

  EepromCells& cells_;
  std::uint32_t frame_ = 0;
  int bits_ = 0;
  bool writable_ = false;
  Time busy_until_{};
};

/// The master's end of the four wires. An address counts words, from 0 to 511.
class Ak6480aController : public Module {
 public:
  OutputPin XCS{"XCS"};
  OutputPin SK{"SK"};
  OutputPin DI{"DI"};
  InputPin DO{"DO", true};

  explicit Ak6480aController(const sc_module_name& name) : Module(name) {}

  /// Takes XCS, SK and DI high, which ends any frame.
  void release();

  /// Reads one word, which takes 66 us.
  Task<std::uint16_t> read_word_task(int address);
  /// Enables writes, writes one word, waits for the EEPROM's `write_time`, and disables writes.
  Task<> write_word_task(int address, std::uint16_t word);

  /// Runs `read_word_task` in the calling SystemC thread, and returns the word.
  std::uint16_t read_word(int address);
  /// Runs `write_word_task` in the calling SystemC thread.
  void write_word(int address, std::uint16_t word);

 private:
  Task<std::uint16_t> exchange(int op_code, int address, std::uint16_t word, int bits);
};

}  // namespace camsim
