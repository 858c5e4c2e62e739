// The tables that Saleae's Logic 1 and Logic 2 export of their analysers.
#include <algorithm>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/traffic/captures/logs/export_table.hpp"
#include "sim/traffic/captures/logs/formats.hpp"
#include "sim/traffic/captures/serial_format.hpp"

namespace camsim::traffic {
namespace {

Uart::Damage damage_named(std::string_view error) {
  if (error.empty()) return Uart::Damage::none;
  const std::string name = lower_case(error);
  const bool is_parity = name.find("parity") != name.npos && name.find("framing") == name.npos;
  return is_parity ? Uart::Damage::parity : Uart::Damage::framing;
}

bool is_refusal(std::string_view word) {
  if (has_name({"ack", "nak", "nack", "missing ack/nak"}, word)) return !same_name(word, "ack");
  fail("{} is neither ACK nor NAK", quote(word));
}

/// What all the exports share.
class SaleaeReader : public LogReader {
 public:
  void read(std::string_view line) override {
    if (!table_.read(line)) return;
    at_ = out_.time_in(table_[time_column_]);
    read_row();
  }

  void finish() override {
    end_message();
    end_frame(frame_end_);
  }

 protected:
  SaleaeReader(Transcript& transcript, std::string_view time_column, Radix::Dialect dialect)
      : out_(transcript), table_(time_column), time_column_(time_column), dialect_(dialect) {
    out_.timing = Capture::Timing::wires;
  }
  explicit SaleaeReader(Transcript& transcript)
      : SaleaeReader(transcript, "time[s]", Radix::Dialect::saleae) {}

  virtual void read_row() = 0;

  Byte byte_in(std::string_view cell) { return out_.byte_in(cell, dialect_); }

  /// For an export that shows neither starts nor stops.
  void begin_message(std::string_view address, bool read) {
    end_message();
    out_.timing = Capture::Timing::calls;
    out_.note("the export shows no starts or stops, so each address is taken to begin a transfer");
    out_.add_i2c_address(at_, byte_in(address), read);
    message_end_ = at_;
  }
  void end_message() {
    if (message_end_) out_.stop_i2c(*std::exchange(message_end_, std::nullopt));
  }

  void add_spi_bytes(std::string_view sent, std::string_view received) {
    if (sent.empty()) fail("the row has no MOSI, and so none of the host's bytes");
    if (!frame_start_) frame_start_ = at_;
    frame_.sent.push_back(byte_in(sent));
    if (!received.empty()) frame_.received.push_back(byte_in(received));
    if (!frame_.received.empty() && frame_.received.size() != frame_.sent.size())
      fail("only some bytes of the frame have MISO");
    require_transfer_size(frame_.sent.size());
    frame_end_ = at_;
  }
  /// For an export that does not show the select.
  void add_unframed_spi_bytes(std::string_view sent, std::string_view received) {
    out_.timing = Capture::Timing::calls;
    out_.note(
        "the export does not show the select, so a pause of four bytes is taken to end a frame");
    Time& step = out_.survey.shortest_spi_step;
    if (frame_start_ && at_ > frame_end_) step = std::min(step, at_ - frame_end_);
    if (frame_start_ && (at_ - frame_end_) / 4 > step) end_frame(frame_end_);
    add_spi_bytes(sent, received);
  }
  void end_frame(Time at) {
    if (frame_start_ && !frame_.sent.empty())
      out_.add({*frame_start_, at, std::exchange(frame_, {})});
    frame_start_.reset();
  }

  Transcript& out_;
  ExportTable table_;
  Time at_{};
  std::optional<Time> message_end_;
  std::optional<Time> frame_start_;
  Time frame_end_{};
  SpiFrame frame_;

 private:
  std::string_view time_column_;
  Radix::Dialect dialect_;
};

/// Logic 2's data table.
class SaleaeDataTable : public SaleaeReader {
 public:
  explicit SaleaeDataTable(Transcript& transcript)
      : SaleaeReader(transcript, "start_time", Radix::Dialect::saleae_table) {}

  void finish() override {
    if (has_select_ && frame_start_) {
      out_.note("the capture ends within a frame, which is left out");
      frame_start_.reset();
    }
    SaleaeReader::finish();
  }

 private:
  void read_row() override {
    const std::string type = lower_case(table_["type"]);
    const std::string_view name = table_["name"];
    const std::optional<double> seconds = wave::number_in(table_["duration"]);
    if (!seconds || *seconds < 0) fail("{} is not a duration", quote(table_["duration"]));
    const bool is_i2c = type == "start" || type == "stop" || type == "address" ||
                        (type == "data" && (name == i2c_name_ || !table_["ack"].empty()));
    if (is_i2c) {
      if (!is_only(i2c_name_, name)) return;
      read_i2c(type);
    } else if (type == "enable" || type == "disable" || type == "result") {
      if (is_only(spi_name_, name)) read_spi(type);
    } else if (type == "data" && table_.has("data")) {
      read_serial(name, *seconds);
    } else {
      out_.pass_over("rows of other types that were passed over");
    }
  }

  bool is_only(std::optional<std::string>& first, std::string_view name) {
    if (!first) first = name;
    if (first == name) return true;
    fail("both {} and {} decode this kind of bus; export only the camera's", quote(*first),
         quote(name));
  }

  bool flag(std::string_view column) const {
    const std::optional<wave::Level> level = wave::level_in(table_[column]);
    if (!level)
      fail("{} in the column {} is neither true nor false", quote(table_[column]), column);
    return level == wave::Level::high;
  }

  void read_serial(std::string_view name, double seconds) {
    SerialByte byte{Side::host, byte_in(table_["data"]), damage_named(table_["error"])};
    // A byte lasts until the middle of its stop bit.
    const double bits = bits_in_frame(out_.context.options.word) - 0.5;
    const int baud = seconds > 0 ? nominal_baud(bits / seconds, 0.06) : 0;
    if (baud >= lowest_baud) byte.baud = baud;
    out_.add_serial({std::string(name)}, at_, at_, byte);
  }

  void read_i2c(std::string_view type) {
    if (type == "start") {
      out_.survey.has_i2c_starts = true;
      return out_.i2c.start(at_);
    }
    if (type == "stop") return out_.stop_i2c(at_);
    if (type == "data") {
      out_.add_i2c_data(byte_in(table_["data"]));
      if (message_end_) message_end_ = at_;
    } else if (!out_.survey.has_i2c_starts) {
      begin_message(table_["address"], flag("read"));
    } else {
      out_.add_i2c_address(at_, byte_in(table_["address"]), flag("read"));
    }
    if (!table_["ack"].empty() && !flag("ack")) out_.i2c.refuse();
  }

  void read_spi(std::string_view type) {
    bool& shows_select = out_.survey.has_spi_select;
    has_select_ = shows_select = shows_select || type != "result";
    if (type != "result") {
      end_frame(at_);
      if (type == "enable") frame_start_ = at_;
    } else if (!has_select_) {
      add_unframed_spi_bytes(table_["mosi"], table_["miso"]);
    } else if (frame_start_) {
      add_spi_bytes(table_["mosi"], table_["miso"]);
    } else {
      out_.pass_over("bytes outside a frame that were passed over");
    }
  }

  std::optional<std::string> i2c_name_, spi_name_;
  bool has_select_ = false;
};

/// The export of one Async Serial analyser.
class SaleaeSerial : public SaleaeReader {
 public:
  explicit SaleaeSerial(Transcript& transcript) : SaleaeReader(transcript) {}

 private:
  void read_row() override {
    SerialByte byte{Side::host, byte_in(table_["value"])};
    if (!table_["parityerror"].empty()) byte.damage = Uart::Damage::parity;
    if (!table_["framingerror"].empty()) byte.damage = Uart::Damage::framing;
    out_.add_serial({"Value"}, at_, at_, byte);
  }
};

/// The export of one I2C analyser: a row for each byte of data, and each address without an answer.
class SaleaeI2c : public SaleaeReader {
 public:
  explicit SaleaeI2c(Transcript& transcript) : SaleaeReader(transcript) {}

 private:
  void read_row() override {
    const std::string_view way = table_["read/write"];
    if (!has_name({"read", "write"}, way)) fail("{} is neither Read nor Write", quote(way));
    const bool is_refused = is_refusal(table_[table_.has("ack/nak") ? "ack/nak" : "ack/nack"]);
    const bool has_data = !table_["data"].empty();
    const std::string message = fmt::format("{},{},{}", table_["packetid"], table_["address"], way);
    if (!has_data || message != message_) begin_message(table_["address"], same_name(way, "read"));
    if (has_data) out_.add_i2c_data(byte_in(table_["data"]));
    if (is_refused) out_.i2c.refuse();
    const bool is_last = !has_data || (is_refused && same_name(way, "read"));
    message_ = is_last ? "" : message;
    message_end_ = at_;
  }

  std::string message_;
};

/// The export of one SPI analyser, whose packets are the frames.
class SaleaeSpi : public SaleaeReader {
 public:
  explicit SaleaeSpi(Transcript& transcript) : SaleaeReader(transcript) {}

 private:
  void read_row() override {
    const std::string_view packet = table_["packetid"];
    out_.timing = Capture::Timing::calls;
    if (std::exchange(packet_, packet) != packet) end_frame(frame_end_);
    if (packet.empty()) return add_unframed_spi_bytes(table_["mosi"], table_["miso"]);
    add_spi_bytes(table_["mosi"], table_["miso"]);
  }

  std::string packet_;
};

/// Logic 1's list of decoded protocols, which has each analyser's own words.
class SaleaeResults : public SaleaeReader {
 public:
  explicit SaleaeResults(Transcript& transcript) : SaleaeReader(transcript) {}

 private:
  void read_row() override {
    const std::string_view text = table_.rest_from(2);
    if (const std::size_t plus = text.rfind(" + "); plus != text.npos) {
      read_i2c(text.substr(0, plus));
      if (is_refusal(text.substr(plus + 3))) out_.i2c.refuse();
    } else if (text.starts_with("MOSI: ") || text.starts_with("MISO: ")) {
      const std::size_t miso = std::min(text.find("MISO: "), text.size());
      std::string_view sent = trim(text.substr(0, miso));
      if (miso < text.size() && sent.ends_with(';')) sent.remove_suffix(1);
      add_unframed_spi_bytes(trim(sent.substr(std::min<std::size_t>(6, sent.size()))),
                             text.substr(std::min(miso + 6, text.size())));
    } else {
      const std::size_t remark = text.ends_with("error)") ? text.rfind(" (") : text.npos;
      const Uart::Damage damage = damage_named(text.substr(std::min(remark, text.size())));
      out_.add_serial({std::string(table_["analyzername"])}, at_, at_,
                      {Side::host, byte_in(text.substr(0, remark)), damage});
    }
  }

  void read_i2c(std::string_view text) {
    for (const std::string_view opening : {"Setup Write to [", "Setup Read to ["}) {
      if (!text.starts_with(opening) || !text.ends_with(']')) continue;
      return begin_message(text.substr(opening.size(), text.size() - opening.size() - 1),
                           opening.starts_with("Setup Read"));
    }
    out_.add_i2c_data(byte_in(text));
    if (message_end_) message_end_ = at_;
  }
};

}  // namespace

LogMaker saleae_maker(std::string_view line) {
  const auto has = [&](std::initializer_list<std::string_view> names) {
    return ExportTable::has_columns(line, names);
  };
  if (has({"start_time", "name", "type", "duration"})) return make_log_reader<SaleaeDataTable>;
  if (has({"time[s]", "value", "framingerror"})) return make_log_reader<SaleaeSerial>;
  if (has({"time[s]", "address", "data", "read/write"})) return make_log_reader<SaleaeI2c>;
  if (has({"time[s]", "packetid", "mosi"})) return make_log_reader<SaleaeSpi>;
  if (has({"time[s]", "analyzername", "decodedprotocolresult"}))
    return make_log_reader<SaleaeResults>;
  return nullptr;
}

}  // namespace camsim::traffic
