// Python's expressions as an instance's. Theirs may be partial, shared, and nested to any depth.
#pragma once

#include <string_view>

#include "frontend/instance/instance.hpp"

namespace becc::python {

/// Its value is always defined, and is the one that Python means wherever the guards hold. So an auxiliary
/// variable can equal it in any context, and changes no count.
struct Term {
  Expr value;
  bool is_symbolic = false;
  Terms guards = {};
  size_t size = 1;  // in nodes, with the guards'
  size_t depth = 0;
};

class TermBuilder {
 public:
  explicit TermBuilder(Instance& instance) : instance_(instance) {}

  /// Of the statement that the next calls belong to.
  void set_line(uint32_t line) { line_ = line; }

  /// `name` is as in the package's `_evaluation.py`. A Boolean is false where its operands are undefined.
  Term apply(std::string_view name, std::vector<Term> operands, bool is_boolean);
  /// The same value in few nodes, so that it can be copied.
  void make_small(Term& term);
  /// Posts the guards.
  Expr defined(Term term);
  void post(Constraint::Form form);
  void post_truth(const Expr& truth);

 private:
  Term combined(Op op, std::vector<Term> operands) const;
  Term choice(std::vector<Term> operands);
  Term quotient(std::string_view name, Term dividend, Term divisor);
  Term element(std::vector<Term> operands);
  Term index(std::vector<Term> operands);
  Term distinct_count(std::vector<Term> items);
  /// Where the term is outside that range, a guard fails and it is `low` instead.
  void confine(Term& term, Value low, Value high);
  Expr auxiliary(ValueSet values, bool is_symbolic);
  void name_parts(Term& term);
  Expr named(Expr value, bool is_symbolic);

  Instance& instance_;
  uint32_t line_ = 0;
};

}  // namespace becc::python
