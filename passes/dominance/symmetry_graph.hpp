// A graph whose automorphisms are symmetries of the model (Puget, CP 2005).
#pragma once

#include "passes/dominance/term_graph.hpp"
#include "passes/simplify/lowered_model.hpp"

namespace becc::dominance {

/// Each variable is the vertex of the same number. One that is only ever tested for values, or compared for
/// equality, also has a vertex for each value, so that values can be permuted too. The others are *rigid*:
/// they can only trade places with a variable that has the same domain.
class SymmetryGraph {
 public:
  using Assignment = std::pair<VarId, Value>;

  explicit SymmetryGraph(const simplification::LoweredModel& model);
  /// About its number of edges, without building it.
  static size_t size_for(const simplification::LoweredModel& model);

  [[nodiscard]] const TermGraph& terms() const { return terms_; }
  /// The vertices of its values are consecutive, from the first of the pair up to the second. None if it is
  /// rigid.
  [[nodiscard]] std::pair<Vertex, Vertex> values_of(VarId variable) const {
    return {value_starts_[variable], value_starts_[variable + 1]};
  }
  [[nodiscard]] Assignment assignment_at(Vertex value) const {
    return assignments_[value - value_starts_[0]];
  }

 private:
  using Label = TermGraph::Label;

  [[nodiscard]] bool is_rigid(VarId variable) const {
    return value_starts_[variable] == value_starts_[variable + 1];
  }
  void add_variables();
  Label label_of_set(const ValueSet& values);
  Label label_of_view(ViewId operand);
  Vertex value_vertex(VarId variable, Value value);
  Vertex literal_vertex(const DomainLiteral& literal);
  Vertex operand_vertex(ViewId operand, Value role);
  Value append_terms(const Primitive& row, Vertices& parts);
  void append_operands(const Primitive& primitive, Vertices& parts);
  void add_primitive(size_t number);
  void add_table(const Extension& table);

  const simplification::LoweredModel& model_;
  bool spells_out_tables_;
  TermGraph terms_;
  Vertices value_starts_;
  std::vector<Assignment> assignments_;
  std::vector<Label> view_labels_;  // per operand, or kNone
  std::map<const Tuples*, Value> relations_;
};

}  // namespace becc::dominance
