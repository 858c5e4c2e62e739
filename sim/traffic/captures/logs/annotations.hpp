// What sigrok's decoders uart, i2c and spi say, in whichever program's export.
#pragma once

#include "sim/traffic/captures/logs/transcript.hpp"

namespace camsim::traffic {

struct Annotation {
  Time at;
  Time end;                  ///< It is `at` if the export does not say.
  std::string_view decoder;  ///< "uart-1" or "UART".
  std::string_view row;      ///< Or its class: "RX", "RX data", "MOSI transfer". It may be empty.
  std::string_view text;
};

class Annotations {
 public:
  explicit Annotations(Transcript& transcript) : out_(transcript) {}

  void take(const Annotation& annotation);
  void finish();

  /// Whether the times only count the lines.
  bool is_in_file_order = false;
  /// The time of one sample.
  Time sample{};

 private:
  /// A byte waits for the errors that may follow it.
  struct SerialDecoder {
    std::vector<std::string> names;
    std::optional<Annotation> byte = {};
    std::string text = {};
    Uart::Damage damage = Uart::Damage::none;
    std::optional<Time> start_bit = {};
    bool has_stopped = false;
  };
  struct HalfFrames {
    Time end;
    SpiFrame frame = {};
  };

  void take_serial(const Annotation& annotation, const std::string& row);
  void give_byte(SerialDecoder& decoder);
  bool take_i2c(const Annotation& annotation);
  void take_spi(const Annotation& annotation, const std::string& row);
  void give_frame();

  Transcript& out_;
  std::map<std::string, SerialDecoder> serial_;
  std::optional<std::string> i2c_decoder_;
  Time i2c_end_{};
  std::map<Time, HalfFrames> frames_;
  std::size_t bytes_in_frames_ = 0;
};

}  // namespace camsim::traffic
