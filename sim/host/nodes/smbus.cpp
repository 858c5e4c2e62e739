#include "sim/host/nodes/smbus.hpp"

#include <algorithm>
#include <cerrno>

#include "sim/host/exec/trapped_call.hpp"

namespace camsim {
namespace {

/// CRC-8 with the polynomial x^8 + x^2 + x + 1, over addresses and data. It comes to 0 over a
/// transfer that ends with its own check byte.
Byte packet_error_code(const I2cTransfer& transfer) {
  Byte crc = 0;
  const auto add = [&crc](int byte) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = static_cast<Byte>(crc << 1 ^ (crc >= 0x80 ? 7 : 0));
  };
  for (const I2cMessage& message : transfer.messages) {
    add(message.address << 1 | (message.read ? 1 : 0));
    std::ranges::for_each(message.data, add);
  }
  return crc;
}

bool is_i2c_block(unsigned protocol) {
  return protocol == I2C_SMBUS_I2C_BLOCK_DATA || protocol == I2C_SMBUS_I2C_BLOCK_BROKEN;
}

}  // namespace

std::size_t SmbusTransaction::data_size() const {
  if (protocol > I2C_SMBUS_I2C_BLOCK_DATA) throw CallFailure{EINVAL};
  if (protocol == I2C_SMBUS_QUICK || (protocol == I2C_SMBUS_BYTE && !read)) return 0;
  if (protocol <= I2C_SMBUS_BYTE_DATA) return sizeof data.byte;
  return protocol <= I2C_SMBUS_PROC_CALL ? sizeof data.word : sizeof data.block;
}

bool SmbusTransaction::takes_data() const {
  return !read || protocol == I2C_SMBUS_PROC_CALL || protocol == I2C_SMBUS_BLOCK_PROC_CALL ||
         protocol == I2C_SMBUS_I2C_BLOCK_DATA;
}

bool SmbusTransaction::uses_error_check() const {
  return error_check && protocol != I2C_SMBUS_QUICK && !is_i2c_block(protocol);
}

I2cTransfer SmbusTransaction::to_transfer() const {
  // An adapter that cannot let the device choose a read's length refuses these too.
  if (protocol == I2C_SMBUS_BLOCK_PROC_CALL || (protocol == I2C_SMBUS_BLOCK_DATA && read)) {
    throw CallFailure{EOPNOTSUPP};
  }
  ByteView payload(data.block, data_size());
  if (protocol > I2C_SMBUS_PROC_CALL) {
    const std::size_t length =
        protocol == I2C_SMBUS_I2C_BLOCK_BROKEN && read ? I2C_SMBUS_BLOCK_MAX : data.block[0];
    if (length > I2C_SMBUS_BLOCK_MAX) throw CallFailure{EINVAL};
    payload = is_i2c_block(protocol) ? payload.subspan(1, length) : payload.first(length + 1);
  }

  I2cTransfer transfer;
  if (protocol > I2C_SMBUS_BYTE || !read) {
    Bytes sent(protocol == I2C_SMBUS_QUICK ? 0 : 1, command);
    if (!read || protocol == I2C_SMBUS_PROC_CALL)
      std::ranges::copy(payload, std::back_inserter(sent));
    transfer.messages.push_back({address, false, sent});
  }
  if (gives_data()) transfer.messages.push_back({address, true, Bytes(payload.size())});
  if (uses_error_check()) transfer.messages.back().data.push_back(packet_error_code(transfer));
  return transfer;
}

void SmbusTransaction::take_result(const I2cTransfer& transfer) {
  if (uses_error_check() && packet_error_code(transfer) != 0) throw CallFailure{EBADMSG};
  const Bytes& received = transfer.messages.back().data;
  if (is_i2c_block(protocol)) data.block[0] = static_cast<Byte>(received.size());
  std::ranges::copy(received, data.block + (is_i2c_block(protocol) ? 1 : 0));
}

}  // namespace camsim
