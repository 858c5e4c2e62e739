#include "models/cxd4103/store.hpp"

#include <utility>

namespace camsim::cxd4103 {

Store::Store(WordBus& bus, Constants& constants) : bus_(bus) {
  const int id =
      constants.assume("chip_id", 0x4103, 0, 0xFFFE, "the first two bytes of a valid EEPROM");
  chip_id_ = {static_cast<Byte>(id >> 8), static_cast<Byte>(id)};
}

void load_image(ByteView image, Parameters& parameters) {
  if (image.empty()) return;
  for (const int category : stored_categories) {
    for (int n = 0; n < category_sizes[category]; ++n) {
      parameters.set_byte(at(category, n + 1), image[*eeprom_address(category) + n]);
    }
  }
}

Task<Bytes> Store::read_image_task() {
  to_save_.clear();
  pending_.clear();
  save_chip_id_ = false;
  const Bytes id = co_await read_task(0, chip_id_size);
  valid_ = id == chip_id_;
  if (!valid_) co_return Bytes();
  const int last = stored_categories.back();
  co_return co_await read_task(0, *eeprom_address(last) + category_sizes[last]);
}

Task<Bytes> Store::read_task(int address, int count) {
  Bytes bytes;
  std::uint16_t word = 0;
  for (int next = address; next < address + count; ++next) {
    if (next == address || next % 2 == 0) word = co_await bus_.read_word_task(next / 2);
    bytes.push_back(static_cast<Byte>(next % 2 == 0 ? word >> 8 : word));
  }
  co_return bytes;
}

void Store::write(int address, ByteView bytes) {
  for (const Byte value : bytes) pending_[address++] = value;
}

void Store::save(int first_parameter, int count) {
  for (int n = 0; n < count; ++n) to_save_.insert(first_parameter + n);
}

void Store::save_all() {
  for (const int category : stored_categories) save(at(category, 1), category_sizes[category]);
  save_chip_id_ = true;
}

void Store::take_snapshot(const Parameters& parameters, Parameters& stored) {
  for (const int address : std::exchange(to_save_, {})) {
    stored.set_byte(address, parameters.byte(address));
    pending_[stored_at(address)] = parameters.byte(address);
  }
  if (std::exchange(save_chip_id_, false)) {
    write(0, chip_id_);
    valid_ = true;
  }
}

// From the top down, so that the chip ID vouches only for an image that was written to the end.
Task<> Store::write_next_word_task() {
  const int word = pending_.rbegin()->first / 2;
  const bool whole = pending_.contains(2 * word) && pending_.contains(2 * word + 1);
  Bytes bytes(2);
  if (!whole) bytes = co_await read_task(2 * word, 2);
  for (const int half : {0, 1}) {
    if (pending_.contains(2 * word + half)) bytes[half] = pending_[2 * word + half];
  }
  co_await bus_.write_word_task(word, static_cast<std::uint16_t>(bytes[0] << 8 | bytes[1]));
  pending_.erase(pending_.lower_bound(2 * word), pending_.lower_bound(2 * word + 2));
}

}  // namespace camsim::cxd4103
