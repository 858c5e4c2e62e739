#include "sim/taps/traffic_event.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace camsim {
namespace {

std::string in_words(const Exchange& exchange) {
  std::string text = exchange.command;
  if (!exchange.detail.empty()) text += ", " + exchange.detail;
  if (!exchange.fields.empty()) text += ':';
  for (const auto& [name, value, physical] : exchange.fields) {
    text += fmt::format(" {}={}", name, as_in_log(value));
    if (!physical) continue;
    text += physical->unit.empty() ? fmt::format(" (x{:.4g})", physical->amount)
                                   : fmt::format(" ({:.5g} {})", physical->amount, physical->unit);
  }
  return exchange.remark.empty() ? text : text + "; " + exchange.remark;
}

nlohmann::json fields_as_json(const Exchange& exchange) {
  nlohmann::json fields = nlohmann::json::object();
  for (const auto& [name, value, physical] : exchange.fields) {
    nlohmann::json& field = fields[name];
    field["value"] = value;
    if (!physical) continue;
    field["physical"] = physical->amount;
    field["unit"] = physical->unit;
  }
  return fields;
}

}  // namespace

std::string as_in_log(int value) {
  return value < 10 ? std::to_string(value) : fmt::format("{:02X}h", value);
}

std::string TrafficEvent::line() const {
  if (const auto* misuse = std::get_if<Misuse>(&what)) {
    return fmt::format("{:.6f}  ! {}  {}; {} [{}]", to_seconds(time), to_hex(misuse->bytes),
                       misuse->text, misuse->rule.remedy, misuse->rule.name);
  }
  const auto& exchange = std::get<Exchange>(what);
  std::string text = fmt::format("{:.6f} ", to_seconds(time));
  if (!exchange.request.empty()) text += " > " + to_hex(exchange.request);
  if (!exchange.reply.empty()) text += " < " + to_hex(exchange.reply);
  return text + "  " + in_words(exchange);
}

nlohmann::json TrafficEvent::json() const {
  nlohmann::json event;
  event["number"] = number;
  event["time"] = to_seconds(time);
  if (const auto* misuse = std::get_if<Misuse>(&what)) {
    event["kind"] = "misuse";
    event["bytes"] = to_hex(misuse->bytes);
    event["text"] = misuse->text;
    event["rule"] = misuse->rule.name;
    event["remedy"] = misuse->rule.remedy;
    event["allowed"] = misuse->allowed;
    event["chip"] = misuse->chip;
    return event;
  }
  const auto& exchange = std::get<Exchange>(what);
  event["kind"] = "exchange";
  event["bytes"] = to_hex(exchange.request);
  event["reply"] = to_hex(exchange.reply);
  event["text"] = in_words(exchange);
  event["command"] = exchange.command;
  event["fields"] = fields_as_json(exchange);
  if (!exchange.held_by.empty()) event["held_by"] = exchange.held_by;
  return event;
}

}  // namespace camsim
