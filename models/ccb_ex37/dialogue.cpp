#include "models/ccb_ex37/dialogue.hpp"

#include <fmt/core.h>

#include <utility>

#include "models/ccb_ex37/decoding.hpp"
#include "models/common/rules.hpp"

namespace camsim::ccb_ex37 {
namespace {
const ListedRule before_done{"ccb-ex37.before-done",
                             "wait for DONE, or 10 s, before the next write"};
const ListedRule short_interval{"ccb-ex37.write-interval",
                                "with no handshake, leave 10.2 s between writes"};
}  // namespace

Bytes Dialogue::run_field(Time now, const std::vector<Packet>& requests, bool at_rest, bool heard) {
  Bytes out;
  const auto say = [&](const Bytes& bytes) { out.insert(out.end(), bytes.begin(), bytes.end()); };
  const auto reply_to = [&](const Packet& request) {
    const Concerning subject(request.bytes);
    const Bytes reply = answer(request);
    if (traffic_is_heard()) announce(decode(request, reply));
    say(reply);
  };
  if (fields_writing_) {
    fields_writing_ = at_rest ? *fields_writing_ + 1 : 0;
    if (*fields_writing_ >= figures_.done_fields) {
      fields_writing_.reset();
      say(response(Response::done));
      if (traffic_is_heard()) announce({"DONE", {}, response(Response::done)});
      if (const auto next = std::exchange(pending_, std::nullopt)) reply_to(*next);
    }
  }
  for (const Packet& request : requests) {
    const Concerning subject(request.bytes);
    if (Commands::is_write(request)) check_interval(now, heard);
    reply_to(request);
  }
  return out;
}

Bytes Dialogue::answer(const Packet& request) {
  if (!writing() || !Commands::is_write(request)) {
    Bytes reply = commands_.execute(request);
    if (reply.front() == static_cast<Byte>(Response::ack)) fields_writing_ = 0;
    return reply;
  }
  const std::string what = fmt::format("command {:02X} came ", request.command);
  if (full()) return refuse(Error::reception, what + "while another was pending, and was lost");
  report_misuse(before_done, what + "before the last write had ended");
  pending_ = request;
  return response(Response::pend);
}

void Dialogue::check_interval(Time now, bool heard) {
  const auto last = std::exchange(last_unheard_write_, heard ? std::nullopt : std::optional(now));
  // Requests are seen only once a field.
  constexpr Time leeway = 25ms;
  if (!heard && last && now - *last < figures_.write_interval - leeway)
    report_misuse(short_interval, "a write came " + to_string(now - *last) + " after the last");
}

}  // namespace camsim::ccb_ex37
