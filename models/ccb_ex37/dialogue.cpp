#include "models/ccb_ex37/dialogue.hpp"

#include <fmt/core.h>

#include <utility>

#include "models/ccb_ex37/decoding.hpp"
#include "models/ccb_ex37/rules.hpp"

namespace camsim::ccb_ex37 {

Bytes Dialogue::run_field(Time now, const std::vector<Packet>& requests, bool at_rest, bool heard,
                          const Announcer& tell) {
  if (fields_writing_) {
    fields_writing_ = at_rest ? *fields_writing_ + 1 : 0;
    if (*fields_writing_ >= figures_.done_fields) finish_write(now);
  }
  extend_time(now);
  for (const Packet& request : requests) {
    const Concerning subject(request.bytes);
    if (Commands::is_write(request)) check_interval(now, heard);
    const Bytes reply = answer(request, now);
    if (traffic_is_heard()) exchanges_.push_back(decode(request, reply));
    out_.insert(out_.end(), reply.begin(), reply.end());
  }
  for (const Exchange& exchange : std::exchange(exchanges_, {})) tell(exchange);
  return std::exchange(out_, {});
}

void Dialogue::say(const char* name, Response kind) {
  const Bytes bytes = response(kind);
  if (traffic_is_heard()) exchanges_.push_back({name, {}, bytes});
  out_.insert(out_.end(), bytes.begin(), bytes.end());
}

Bytes Dialogue::answer(const Packet& request, Time now) {
  if (!Commands::is_write(request)) return commands_.execute(request);
  if (!writing()) {
    write_acknowledged_ = now;
    return carry_out(request);
  }
  const std::string what = fmt::format("command {:02X} came ", request.command);
  if (full()) return refuse(Error::reception, what + "while another was pending, and was lost");
  report_misuse(rule::before_done, what + "before the last write had ended");
  // PEND accepts the write, so a wrong one must be refused now.
  if (auto nak = figures_.ack_after_pend ? std::nullopt : commands_.refusal(request)) return *nak;
  pending_ = request;
  pending_acknowledged_ = now;
  return response(Response::pend);
}

Bytes Dialogue::carry_out(const Packet& request) {
  Bytes reply = commands_.execute(request);
  if (reply.front() == static_cast<Byte>(Response::ack)) fields_writing_ = 0;
  return reply;
}

void Dialogue::finish_write(Time now) {
  fields_writing_.reset();
  say("DONE", Response::done);
  const auto next = std::exchange(pending_, std::nullopt);
  if (!next) return;

  const Concerning subject(next->bytes);
  write_acknowledged_ = pending_acknowledged_;
  const Bytes outcome = carry_out(*next);
  const Bytes reply = writing() && !figures_.ack_after_pend ? Bytes() : outcome;
  out_.insert(out_.end(), reply.begin(), reply.end());
  if (!traffic_is_heard()) return;
  Exchange& exchange = exchanges_.emplace_back(decode(*next, outcome));
  exchange.request.clear();
  exchange.reply = reply;
  exchange.began = now;
  exchange.remark = "this is the write that got PEND";
}

void Dialogue::extend_time(Time now) {
  if (!writing() || figures_.ack_after_pend || now - write_acknowledged_ < figures_.pend_interval)
    return;
  write_acknowledged_ = pending_acknowledged_ = now;
  say("PEND", Response::pend);
}

void Dialogue::check_interval(Time now, bool heard) {
  const auto last = std::exchange(last_unheard_write_, heard ? std::nullopt : std::optional(now));
  // Requests are seen only once a field.
  constexpr Time leeway = 25ms;
  if (!heard && last && now - *last < figures_.write_interval - leeway)
    report_misuse(rule::write_interval,
                  "a write came " + to_string(now - *last) + " after the last");
}

}  // namespace camsim::ccb_ex37
