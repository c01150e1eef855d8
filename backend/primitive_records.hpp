// The sections of a .bcsp file that hold bounds variables, primitives and clauses.
#pragma once

#include <map>

#include "backend/container.hpp"
#include "passes/ir/ir.hpp"

namespace becc {

/// The section VALS, in which equal lists are stored once.
class ValuePool {
 public:
  uint64_t add(const ValueList& values);
  uint64_t add_shared(const std::vector<Value>& values);
  /// Always a new copy.
  format::Range append(const std::vector<Value>& values);
  [[nodiscard]] const std::vector<Value>& values() const { return values_; }

 private:
  std::vector<Value> values_;
  std::map<ValueList, uint64_t> by_address_;
  std::map<std::vector<Value>, uint64_t> by_content_;
};

/// Says the primitives in terms of the values that are left after all passes.
class PrimitiveRecords {
 public:
  /// `nodes` has the file's node for each variable. `constant_node` has one value.
  PrimitiveRecords(const PrimitiveSet& set, const ValueLists& domains, const Indices& nodes,
                   uint32_t constant_node, ValuePool& pool);

  void append_sections(std::vector<SectionData>& sections) const;
  /// Of the clauses that it has kept.
  [[nodiscard]] const std::vector<uint32_t>& clause_lines() const { return clause_lines_; }

 private:
  uint32_t add_view(const format::View& view);
  uint32_t add_mapped(VarId variable, const std::vector<Value>& outputs);
  uint32_t add_test(VarId variable, Value value);
  uint32_t add_shifted(VarId variable, Value offset);
  uint32_t operand_for(ViewId operand);
  void set_condition(const DomainLiteral& condition, format::Primitive& record);
  /// False if the literal always holds.
  bool append_literal(const DomainLiteral& literal);

  const PrimitiveSet& set_;
  const ValueLists& domains_;
  const Indices& nodes_;
  uint32_t constant_node_;
  ValuePool& pool_;
  Indices operand_of_view_;
  std::map<std::tuple<format::View::Kind, uint32_t, int64_t>, uint32_t> known_views_;
  std::map<std::pair<ValueList, Value>, uint64_t> shifted_lists_;

  std::vector<format::Interval> bounds_variables_;
  std::vector<format::View> views_;
  std::vector<format::Primitive> primitives_;
  std::vector<uint32_t> operands_;
  std::vector<uint32_t> clause_starts_{0};
  std::vector<uint32_t> clause_lines_;
  std::vector<format::LiteralRecord> literals_;
};

/// Refuses a section that 32-bit indices cannot span.
format::Range range_from(size_t first, size_t end);

}  // namespace becc
