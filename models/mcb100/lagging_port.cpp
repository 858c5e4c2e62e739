#include "models/mcb100/lagging_port.hpp"

#include "models/mcb100/hardware.hpp"

namespace camsim::mcb100 {

LaggingPort::LaggingPort(const sc_module_name& name, InputPin& in, OutputPin& out, Answer answer)
    : Module(name), uart_("uart", baud) {
  uart_.rx(in_);
  uart_.tx(out_);
  on("follow_input", {in}, [this, &in] { in_ = in.read(); });
  at_start_and_on("drive_output", {out_.value_changed_event()}, [this, &out] { out.write(out_); });
  uart_.on_receive = [this, answer = std::move(answer)](Byte byte, bool framed) {
    // Noise can start bytes a little faster than replies leave.
    constexpr std::size_t longest_backlog = 4;
    const std::optional<Byte> reply = answer(byte, framed);
    if (reply && uart_.backlog() < longest_backlog) uart_.send({&*reply, 1});
  };
}

}  // namespace camsim::mcb100
