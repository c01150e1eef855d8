// From a formula as written to constraints.
#pragma once

#include "frontend/infix/fraction.hpp"
#include "frontend/infix/phrase.hpp"
#include "frontend/instance/instance.hpp"

namespace becc::infix {

/// The readings that a part of a formula has. Its place decides among them.
struct Operand {
  std::optional<Expr> truth = {};
  std::optional<Fraction> number = {};
  std::optional<VarId> choice = {};  // a variable whose values are symbols
  std::optional<std::string> text = {};
  bool is_unknown = false;  // a word that names no variable, so that it can only be a value
};

class Meaning {
 public:
  /// Reads a word, a quoted name, or a function other than `floor` and `ceil`.
  using Lookup = std::function<Operand(const Phrase&)>;

  Meaning(Instance& instance, Lookup lookup) : instance_(instance), lookup_(std::move(lookup)) {}

  Expr truth(const Phrase& phrase);
  Fraction number(const Phrase& phrase);

 private:
  Operand operand(const Phrase& phrase);
  Operand operation(const Phrase& phrase);
  Expr equality(const Phrase& left, const Phrase& right);
  Expr membership(const Phrase& item, const Phrase& set);
  /// `choice = value`, if the operand is a text that is among that variable's values.
  [[nodiscard]] std::optional<Expr> choosing(const Operand& chooser, const Operand& value,
                                             const Phrase& written) const;
  [[nodiscard]] std::optional<Fraction> as_number(const Operand& operand) const;
  [[noreturn]] void refuse_value(VarId variable, const std::string& text, uint32_t line) const;
  void doubt_if_never_equal(const Phrase& left, const Fraction& a, const Fraction& b);

  Instance& instance_;
  Lookup lookup_;
};

/// "There is no variable", with the nearest name.
[[noreturn]] void refuse_name(const Instance& instance, const std::string& kind, const Phrase& name);

/// As clauses wherever it has their shape.
void add_formula(const Expr& formula, uint32_t line, Instance& instance);

}  // namespace becc::infix
