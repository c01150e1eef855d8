// Rules beside the tables, such as `frame = Cargo => motor != none`.
#pragma once

#include "frontend/instance/instance.hpp"

namespace becc {

/// Plain text with a rule on each line, or else one rule that counts as one line.
struct RuleText {
  std::string text;
  uint32_t line = 0;
  bool is_one_rule = true;
};

/// `name = a + b` declares the name if it is new.
void read_rules(std::span<const RuleText> texts, Instance& instance);
/// A formula such as `x + 2 * y` becomes the objective.
void read_infix_objective(const RuleText& cost, bool maximizes, Instance& instance);
/// Refuses one rule that no declarations could make right.
void check_rule_syntax(const std::string& text, uint32_t line);

}  // namespace becc
