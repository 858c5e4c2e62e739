#include "sim/traffic/captures/logs/annotations.hpp"

#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/traffic/captures/serial_format.hpp"

namespace camsim::traffic {
namespace {

constexpr Radix::Dialect sigrok = Radix::Dialect::sigrok;
constexpr std::size_t most_decoders = 64;
/// An export row by row has all of MISO before any of MOSI.
constexpr std::size_t most_unpaired_bytes = 1 << 22;
constexpr std::size_t frame_overhead = 128;

bool mentions(std::string_view text, std::string_view word) { return text.find(word) != text.npos; }

}  // namespace

void Annotations::take(const Annotation& annotation) {
  const std::string decoder = lower_case(annotation.decoder);
  const std::string row = lower_case(annotation.row);
  const bool is_i2c = mentions(decoder, "i2c") || mentions(decoder, "i²c") ||
                      row.starts_with("address") || row.starts_with("data ");
  if (row.starts_with("rx") || row.starts_with("tx") ||
      (row.empty() && mentions(decoder, "uart"))) {
    take_serial(annotation, row);
  } else if (row.starts_with("mosi") || row.starts_with("miso") ||
             (row.empty() && decoder.starts_with("spi-"))) {
    take_spi(annotation, row);
  } else if (!take_i2c(annotation) && !is_i2c) {
    out_.pass_over("annotations of other kinds that were passed over");
  }
}

void Annotations::take_serial(const Annotation& annotation, const std::string& row) {
  const bool is_start = annotation.text == "Start bit";
  const bool is_stop = annotation.text == "Stop bit";
  if (!is_start && !is_stop && (mentions(row, "bit") || mentions(row, "packet"))) {
    if (!mentions(annotation.text, "error")) return;
  }
  const std::string name(annotation.decoder);
  const std::string way = row.empty() || row == "rx/tx" ? "" : row[0] == 'r' ? "RX" : "TX";
  const std::string key = way.empty() ? name : name + ": " + way;
  auto found = serial_.find(key);
  if (found == serial_.end()) {
    if (serial_.size() >= most_decoders) fail("there are more than {} decoders", most_decoders);
    if (is_in_file_order && !serial_.empty() && way.empty()) {
      fail(
          "sigrok-cli prints one decoder's bytes after the other's; give it "
          "--protocol-decoder-samplenum, so that they can be put in order");
    }
    found = serial_.emplace(key, SerialDecoder{{key, name, way}}).first;
  }
  SerialDecoder& decoder = found->second;

  if (is_start) {
    if (decoder.start_bit && !decoder.has_stopped && !decoder.byte && way.empty() &&
        out_.survey.has_serial_values) {
      fail("two bytes of {} overlap; give each line a decoder of its own", quote(name));
    }
    give_byte(decoder);
    decoder.start_bit = annotation.at;
  } else if (is_stop) {
    decoder.has_stopped = true;
  } else if (annotation.text == "Frame error" || annotation.text == "Parity error") {
    // A false start bit is a frame error too, but of no byte.
    if (!decoder.byte || decoder.has_stopped) return;
    const Annotation& byte = *decoder.byte;
    if (byte.end > byte.at && annotation.at - byte.end > (byte.end - byte.at) / 5) return;
    decoder.damage = annotation.text[0] == 'F' ? Uart::Damage::framing : Uart::Damage::parity;
  } else if (annotation.text != "Parity bit" && annotation.text != "Break condition") {
    // Without the names of rows, a frame's bits look like bytes. Its byte comes after them.
    if (!decoder.start_bit || !row.empty()) {
      const std::optional<Time> start_bit = decoder.byte ? std::nullopt : decoder.start_bit;
      give_byte(decoder);
      decoder.start_bit = start_bit;
    }
    decoder.byte = Annotation{annotation.at, annotation.end};
    decoder.text = annotation.text.empty() ? " " : annotation.text;
    out_.survey.has_serial_values = true;
  }
}

void Annotations::give_byte(SerialDecoder& decoder) {
  const SerialDecoder given = std::exchange(decoder, {decoder.names});
  if (!given.byte) return;
  SerialByte byte{Side::host, out_.byte_in(given.text, sigrok), given.damage};
  // The annotation spans the data bits.
  const Time span = given.byte->end - given.byte->at;
  const int data_bits = out_.context.options.word.data_bits;
  if (span > Time() && out_.timing != Capture::Timing::none) {
    const int baud = nominal_baud(data_bits / to_seconds(span),
                                  0.02 + std::min(2 * to_seconds(sample) / to_seconds(span), 0.15));
    if (baud >= lowest_baud) byte.baud = baud;
  }
  const Time at = given.start_bit.value_or(given.byte->at - span / data_bits);
  out_.add_serial(given.names, at, at, byte);
}

bool Annotations::take_i2c(const Annotation& annotation) {
  const std::string_view text = annotation.text;
  const bool is_address = text.starts_with("Address write: ") || text.starts_with("Address read: ");
  const bool is_data = text.starts_with("Data write: ") || text.starts_with("Data read: ");
  Survey& survey = out_.survey;
  if (text == "Start" || text == "Start repeat") {
    survey.has_i2c_starts = true;
    if (text == "Start") out_.stop_i2c(i2c_end_);
    out_.i2c.start(annotation.at);
  } else if (text == "Stop") {
    survey.has_i2c_stops = true;
    out_.stop_i2c(annotation.at);
  } else if (text == "NACK") {
    out_.i2c.refuse();
  } else if (is_address || is_data) {
    const std::string_view digits = text.substr(text.find(':') + 2);
    const std::optional<std::uint64_t> value = digits_in(digits, 16);
    if (!value || digits.size() != 2) fail("{} does not end in a hexadecimal byte", quote(text));
    if (is_address && !survey.has_i2c_starts && !survey.has_i2c_stops) {
      out_.note(
          "the export shows no starts or stops, so each address is taken to begin a transfer");
      out_.stop_i2c(i2c_end_);
    }
    if (is_data) out_.add_i2c_data(static_cast<Byte>(*value));
    if (is_address) out_.add_i2c_address(annotation.at, int(*value), mentions(text, "read"));
  } else {
    return false;
  }
  if (!i2c_decoder_) i2c_decoder_ = annotation.decoder;
  if (i2c_decoder_ != annotation.decoder) {
    fail("both {} and {} decode I2C; export only the camera's", quote(*i2c_decoder_),
         quote(annotation.decoder));
  }
  i2c_end_ = annotation.end;
  return true;
}

void Annotations::take_spi(const Annotation& annotation, const std::string& row) {
  constexpr std::string_view remedy =
      "give sigrok-cli '-A spi=mosi-transfer:miso-transfer --protocol-decoder-samplenum'";
  if (!row.empty() && !mentions(row, "transfer")) {
    if (mentions(row, "data") && !out_.survey.has_spi_select)
      out_.pass_over("SPI bytes that were passed over, as only the rows of transfers show frames");
    return;
  }
  out_.survey.has_spi_select = true;
  if (row.empty() && is_in_file_order) fail("this does not say MOSI or MISO; {}", remedy);
  Bytes bytes;
  for (const std::string& word : split(annotation.text, " ")) {
    const std::optional<std::uint64_t> value = digits_in(word, 16);
    if (!value || word.size() != 2) fail("{} is not a byte of a transfer; {}", quote(word), remedy);
    bytes.push_back(static_cast<Byte>(*value));
  }
  if (bytes.empty()) return;
  require_transfer_size(bytes.size());
  out_.survey.has_long_spi_frame = out_.survey.has_long_spi_frame || bytes.size() > 1;
  if (!out_.survey.has_long_spi_frame)
    out_.note("every frame has one byte; if these are not the transfers, " + std::string(remedy));

  HalfFrames& halves = frames_.try_emplace(annotation.at, HalfFrames{annotation.end}).first->second;
  bytes_in_frames_ += bytes.size() + frame_overhead;
  // The decoder gives MISO first.
  if (row.empty() && halves.frame.received.empty()) halves.frame.received.swap(halves.frame.sent);
  Bytes& half = row.starts_with("miso") ? halves.frame.received : halves.frame.sent;
  if (!half.empty()) fail("two transfers begin at one time; {}", remedy);
  half = std::move(bytes);
  while (bytes_in_frames_ > most_unpaired_bytes) give_frame();
}

void Annotations::give_frame() {
  auto node = frames_.extract(frames_.begin());
  SpiFrame& frame = node.mapped().frame;
  for (const Bytes* half : {&frame.sent, &frame.received})
    bytes_in_frames_ -= half->empty() ? 0 : half->size() + frame_overhead;
  if (!frame.received.empty() && frame.received.size() != frame.sent.size())
    fail("the transfer {} on MISO has none of its length on MOSI", quote(to_hex(frame.received)));
  if (!frames_.empty() && frames_.begin()->first < node.mapped().end)
    fail("two SPI transfers overlap; export only the rows of transfers");
  out_.add({node.key(), node.mapped().end, std::move(frame)});
}

void Annotations::finish() {
  for (auto& [name, decoder] : serial_) {
    // What is left of a frame that the capture cuts off may be one of its bits.
    const bool may_be_a_bit = decoder.start_bit && !decoder.has_stopped && decoder.text.size() == 1;
    if (!may_be_a_bit) give_byte(decoder);
  }
  if (!out_.survey.has_i2c_stops) out_.stop_i2c(i2c_end_);
  while (!frames_.empty()) give_frame();
}

}  // namespace camsim::traffic
