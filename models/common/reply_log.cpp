#include "models/common/reply_log.hpp"

#include <utility>

namespace camsim {
namespace {

void announce_loss(Exchange exchange, ReplyLog::Loss loss) {
  exchange.held_by = loss.cause;
  exchange.remark = std::string(exchange.reply.empty() ? "the answer" : "the rest of the answer") +
                    " is not sent, because " + loss.why;
  announce(exchange);
}

}  // namespace

/// With only the bytes that have left, and without values that the host has not been given.
Exchange ReplyLog::cut_short(const Waiting& waiting) {
  Exchange part = waiting.exchange;
  part.reply.resize(waiting.sent);
  if (!part.written) part.fields.clear();
  return part;
}

void ReplyLog::expect(const Exchange& exchange) {
  exchange.reply.empty() && waiting_.empty() ? announce(exchange) : waiting_.push_back({exchange});
}

void ReplyLog::lose(Exchange exchange, Loss loss) {
  exchange.reply.empty() ? announce(exchange)
                         : announce_loss(cut_short({std::move(exchange)}), loss);
}

void ReplyLog::sent_byte(Time now) {
  if (waiting_.empty()) return;
  if (waiting_.front().sent++ == 0) waiting_.front().exchange.began = now;
  for (; !waiting_.empty() && waiting_.front().sent == waiting_.front().exchange.reply.size();
       waiting_.pop_front()) {
    announce(waiting_.front().exchange);
  }
}

void ReplyLog::held() {
  for (Waiting& waiting : waiting_) {
    Exchange& rest = waiting.exchange;
    if (rest.reply.empty()) announce(rest);
    if (rest.reply.empty() || (rest.continued && waiting.sent == 0)) continue;
    Exchange part = cut_short(waiting);
    part.held_by = rest.held_by = "RTS";
    part.remark = waiting.sent == 0 ? "the answer waits, because RTS is low"
                                    : "the rest of the answer waits, because RTS is low";
    announce(part);

    rest.request.clear();
    rest.reply.erase(rest.reply.begin(), rest.reply.begin() + std::ssize(part.reply));
    if (rest.written) rest.fields.clear();
    rest.remark = "RTS had held this back";
    rest.continued = true;
    rest.began.reset();
    waiting.sent = 0;
  }
  std::erase_if(waiting_, [](const Waiting& waiting) { return waiting.exchange.reply.empty(); });
}

void ReplyLog::lose_all(Loss loss) {
  for (const Waiting& waiting : std::exchange(waiting_, {})) {
    waiting.exchange.reply.empty() ? announce(waiting.exchange)
                                   : announce_loss(cut_short(waiting), loss);
  }
}

}  // namespace camsim
