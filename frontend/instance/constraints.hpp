// The kinds of constraint that an instance can hold.
#pragma once

#include <memory>
#include <tuple>
#include <variant>
#include <vector>

#include "frontend/instance/expression.hpp"
#include "frontend/instance/shorthands.hpp"
#include "frontend/instance/tuples.hpp"

// The constraints of XCSP3-core. semantics.cpp says what each means. Each form beyond the two plain tables
// has a `kName`, and each with expressions lists its fields in `parts()` so that they can be walked and
// printed without code per form.
namespace becc {

struct Extension {
  std::vector<VarId> scope;              // may repeat a variable
  std::shared_ptr<const Tuples> tuples;  // one copy for a whole group
  bool supports = true;
  std::vector<uint32_t> row_lines = {};  // if each forbidden row is a rule of its own
};

/// A unary table.
struct Membership {
  VarId variable = 0;
  SharedValueSet values;
  bool supports = true;
};

using TermRows = std::vector<Terms>;

/// The right half of a comparison.
struct Condition {
  Op op = Op::kEq;
  Expr operand;
  [[nodiscard]] Expr on(Expr subject) const { return call(op, std::move(subject), operand); }
};

/// Also stands for a clause, an instantiation and a hybrid table.
struct Intension {
  static constexpr const char* kName = "intension";
  Expr predicate;
  [[nodiscard]] auto parts() const { return std::tie(predicate); }
};

struct BooleanLiteral {
  VarId variable;
  bool value;
};

/// Some variable has its value. All are 0 or 1. A feature model may have millions, so they hold no
/// expressions.
struct BooleanClause {
  static constexpr const char* kName = "clause";
  std::vector<BooleanLiteral> literals;
  [[nodiscard]] Expr predicate() const;
};

/// A table whose list holds more than variables.
struct TableOfTerms {
  static constexpr const char* kName = "extension";
  Terms list;
  std::shared_ptr<const Tuples> tuples;
  bool supports = true;
  [[nodiscard]] auto parts() const { return std::tie(list, tuples, supports); }
};

/// May be non-deterministic.
struct Automaton {
  struct Transition {
    ValueSet label;
    uint32_t to;
  };
  std::vector<std::vector<Transition>> transitions;  // per state
  uint32_t start = 0;
  std::vector<bool> is_final;

  /// All its letters, in ascending runs that no label divides.
  [[nodiscard]] std::vector<Interval> runs_of_letters() const;
};

/// Also stands for an mdd.
struct Regular {
  static constexpr const char* kName = "regular";
  Terms list;
  std::shared_ptr<const Automaton> automaton;
  [[nodiscard]] auto parts() const { return std::tie(list, automaton); }
};

struct AllDifferent {
  static constexpr const char* kName = "allDifferent";
  Terms list;
  ValueSet except;
  [[nodiscard]] auto parts() const { return std::tie(list, except); }
};

struct DistinctLists {
  static constexpr const char* kName = "allDifferent";
  TermRows lists;
  TermRows except;
  [[nodiscard]] auto parts() const { return std::tie(lists, except); }
};

struct AllEqual {
  static constexpr const char* kName = "allEqual";
  Terms list;
  ValueSet except;
  [[nodiscard]] auto parts() const { return std::tie(list, except); }
};

struct Ordered {
  static constexpr const char* kName = "ordered";
  Terms list;
  Terms lengths;  // one fewer
  Op op = Op::kLt;
  [[nodiscard]] auto parts() const { return std::tie(list, lengths, op); }
  /// What it says of one item and the next.
  [[nodiscard]] Expr step(size_t index) const;
};

struct Lex {
  static constexpr const char* kName = "lex";
  TermRows lists;
  Op op = Op::kLt;
  [[nodiscard]] auto parts() const { return std::tie(lists, op); }
};

struct Precedence {
  static constexpr const char* kName = "precedence";
  Terms list;
  std::vector<Value> values;
  bool covered = false;
  [[nodiscard]] auto parts() const { return std::tie(list, values, covered); }
};

/// Two of these stand for a knapsack.
struct Sum {
  static constexpr const char* kName = "sum";
  Terms list;
  Terms coefficients;
  Condition condition;
  [[nodiscard]] auto parts() const { return std::tie(list, coefficients, condition); }
  [[nodiscard]] Terms products() const;
};

struct Count {
  static constexpr const char* kName = "count";
  Terms list;
  Terms values;
  Condition condition;
  [[nodiscard]] auto parts() const { return std::tie(list, values, condition); }
};

struct NValues {
  static constexpr const char* kName = "nValues";
  Terms list;
  ValueSet except;
  Condition condition;
  [[nodiscard]] auto parts() const { return std::tie(list, except, condition); }
};

struct Cardinality {
  static constexpr const char* kName = "cardinality";
  Terms list;
  Terms values;
  std::vector<Condition> occurs;
  bool closed = false;
  [[nodiscard]] auto parts() const { return std::tie(list, values, occurs, closed); }
};

struct Extremum {
  static constexpr const char* kName = "minimum or maximum";
  Op op = Op::kMin;
  Terms list;
  Condition condition;
  [[nodiscard]] auto parts() const { return std::tie(op, list, condition); }
};

/// `<element>`. Without indices, some item must meet the condition.
struct Lookup {
  static constexpr const char* kName = "element";
  Terms list;                  // a matrix row after row
  Terms indices;               // counted from 0
  std::vector<Value> extents;  // per index
  Condition condition;
  [[nodiscard]] auto parts() const { return std::tie(list, indices, extents, condition); }
};

enum class Rank { kAny, kFirst, kLast };

/// Some, the first or the last item that is `wanted` has a position, from `start`, that meets `where`.
struct Place {
  static constexpr const char* kName = "ranked index";
  Terms list;
  Condition wanted;
  Rank rank = Rank::kAny;
  Value start = 0;
  Condition where;
  [[nodiscard]] auto parts() const { return std::tie(list, wanted, rank, start, where); }
};

/// Each item of `list` is a position in `inverse`, from 0, whose item points back. A lone list is its own
/// inverse.
struct Channel {
  static constexpr const char* kName = "channel";
  Terms list;
  Terms inverse;
  [[nodiscard]] auto parts() const { return std::tie(list, inverse); }
};

/// The item at `position`, from 0, is the only one that is 1.
struct OneHot {
  static constexpr const char* kName = "channel";
  Terms list;
  Expr position;
  [[nodiscard]] auto parts() const { return std::tie(list, position); }
};

struct NoOverlap {
  static constexpr const char* kName = "noOverlap";
  TermRows origins;  // per box and dimension
  TermRows lengths;
  bool zero_ignored = true;
  [[nodiscard]] auto parts() const { return std::tie(origins, lengths, zero_ignored); }
};

struct Cumulative {
  static constexpr const char* kName = "cumulative";
  Terms origins;
  Terms lengths;
  Terms heights;
  Condition condition;
  [[nodiscard]] auto parts() const { return std::tie(origins, lengths, heights, condition); }
};

struct BinPacking {
  static constexpr const char* kName = "binPacking";
  Terms list;
  Terms sizes;
  std::vector<Condition> conditions;
  bool per_bin = false;  // one for each bin, from 0; or else one for every bin that is used
  [[nodiscard]] auto parts() const { return std::tie(list, sizes, conditions, per_bin); }
};

struct Circuit {
  static constexpr const char* kName = "circuit";
  Terms list;  // successors, from 0
  Condition size;
  [[nodiscard]] auto parts() const { return std::tie(list, size); }
};

template <class Form, class... Forms>
constexpr bool is_one_of = (std::is_same_v<Form, Forms> || ...);

struct Constraint {
  using Form =
      std::variant<Extension, Membership, Intension, BooleanClause, TableOfTerms, Regular, AllDifferent,
                   DistinctLists, AllEqual, Ordered, Lex, Precedence, Sum, Count, NValues, Cardinality,
                   Extremum, Lookup, Place, Channel, OneHot, NoOverlap, Cumulative, BinPacking, Circuit>;
  Form form;
  uint32_t line = 0;

  [[nodiscard]] bool is_table() const {
    return std::holds_alternative<Extension>(form) || std::holds_alternative<Membership>(form);
  }
};

/// Visits each expression that the constraint holds; a plain table holds none.
void for_each_term(const Constraint& constraint, const std::function<void(const Expr&)>& visit);
void change_each_term(Constraint& constraint, const std::function<void(Expr&)>& change);

/// With repeats.
std::vector<VarId> variables_of(const Constraint& constraint);

const char* name_of(const Constraint& constraint);

}  // namespace becc
