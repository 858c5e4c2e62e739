// Turns the rules' expressions into gates on the channels of their pins.
#pragma once

#include <deque>

#include "sim/wave/check/channel.hpp"

namespace camsim::wave {

class Circuit {
 public:
  /// `sources` has every pin of the rules.
  Circuit(const RuleSet& rules, const std::vector<Source>& sources);

  /// Throws InputError if the expression does not fit its pins, as a vector that is to be "high".
  Tap compile(const Expression& expression);
  Channel& channel(const std::string& pin, Channel::Use use = Channel::Use::logic);

  Logic& logic() { return logic_; }
  std::deque<Channel>& channels() { return channels_; }
  const std::deque<Channel>& channels() const { return channels_; }

 private:
  Tap build(const Expression& expression);
  Tap compare(const Expression& expression);
  Tap coincide(const Expression& expression);

  const RuleSet& rules_;
  std::map<std::string, Source> sources_;
  Logic logic_;
  std::deque<Channel> channels_;
  std::map<std::pair<std::string, Channel::Use>, Channel*> channels_by_pin_;
  std::map<const Expression*, Tap> compiled_;
};

}  // namespace camsim::wave
