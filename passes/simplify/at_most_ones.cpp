// At-most-one constraints: the cliques of the graph whose edges are the binary clauses `x != a or y != b`.
#include "frontend/text/stop.hpp"
#include "passes/ir/conflict_graph.hpp"
#include "passes/simplify/reductions.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::simplification {
namespace {

using passes::ConflictGraph;
using Choice = std::pair<VarId, Value>;

/// The only value for which the literal is false, if there is just one.
std::optional<Choice> denied_by(const LoweredModel& model, const DomainLiteral& literal) {
  if (model.is_boolean(literal.variable) && literal.values.contains(0) != literal.values.contains(1))
    return Choice{literal.variable, literal.values.contains(0) ? 1 : 0};
  if (model.is_bounds_variable(literal.variable)) return std::nullopt;
  const ValueSet denied = literal.values.complement().intersect(model.domain(literal.variable));
  return denied.size() == 1 ? std::optional(Choice{literal.variable, denied.min()}) : std::nullopt;
}

class Exclusions {
 public:
  explicit Exclusions(LoweredModel& model) : model_(model) {
    for (Clause& clause : model.clauses()) {
      if (clause.literals.size() != 2) continue;
      const std::optional<Choice> a = denied_by(model, clause.literals[0]);
      const std::optional<Choice> b = denied_by(model, clause.literals[1]);
      if (a && b && a != b)
        edges_.push_back({vertex_of(*a, clause.line), vertex_of(*b, clause.line), &clause});
    }
  }

  /// A clique grows in the whole graph, so cliques may overlap. It is kept if it covers enough new edges.
  void replace_cliques() {
    ConflictGraph all(choices_.size());
    for (const Edge& edge : edges_) all.add_edge(edge.a, edge.b);
    all.finish();
    ConflictGraph left = all;
    size_t work = 0;
    for (uint32_t vertex = 0; vertex < choices_.size() && work < params.exclusions_effort; ++vertex) {
      heed_stop();
      while (left[vertex].size() + 1 >= params.exclusions_min_clique) {
        const ConflictGraph::Vertices clique = all.grow_clique(vertex, left[vertex], work);
        if (clique.size() < params.exclusions_min_clique) break;
        left.remove_edges_within(clique, work);
        add_sum(clique);
      }
    }
    for (const Edge& edge : edges_) {
      if (!left.has_edge(edge.a, edge.b)) edge.clause->literals.clear();
    }
  }

 private:
  struct Edge {
    uint32_t a;
    uint32_t b;
    Clause* clause;
  };

  uint32_t vertex_of(const Choice& choice, uint32_t line) {
    const auto [entry, is_new] = vertices_.try_emplace(choice, static_cast<uint32_t>(choices_.size()));
    if (is_new) choices_.emplace_back(choice, line);
    return entry->second;
  }

  void add_sum(const ConflictGraph::Vertices& clique) {
    Primitive sum{
        .kind = Primitive::Kind::kLinearLessEqual, .operands = {}, .line = choices_[clique[0]].second};
    Value limit = 1;
    for (const uint32_t vertex : clique) {
      const auto [variable, value] = choices_[vertex].first;
      const bool is_negative = model_.is_boolean(variable) && value == 0;
      const ViewId view =
          model_.is_boolean(variable) ? model_.view_of(variable) : model_.test_of(variable, value);
      sum.operands.push_back(is_negative ? negated(view) : view);
      limit -= is_negative ? 1 : 0;
    }
    sum.parameters.assign(clique.size(), 1);
    sum.parameters.push_back(limit);
    model_.add_primitive(std::move(sum));
  }

  LoweredModel& model_;
  std::map<Choice, uint32_t> vertices_;
  std::vector<std::pair<Choice, uint32_t>> choices_;  // per vertex, with a line that names it
  std::vector<Edge> edges_;
};

}  // namespace

void gather_at_most_ones(LoweredModel& model) { Exclusions(model).replace_cliques(); }

}  // namespace becc::simplification
