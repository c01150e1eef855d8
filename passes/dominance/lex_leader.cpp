// Static symmetry breaking: a solution must be lexicographically at most its image under each generator
// (Crawford, Ginsberg, Luks and Roy, KR 1996). All the constraints read the variables in one order, so the
// least solution of each orbit satisfies them all, and any prefix of them.
#include "passes/dominance/automorphisms.hpp"
#include "passes/dominance/reductions.hpp"
#include "passes/dominance/symmetry_graph.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::dominance {
namespace {

class LexLeader {
 public:
  LexLeader(LoweredModel& model, const SymmetryGraph& graph, Permutation images)
      : model_(model), graph_(graph), images_(images) {}

  void add() {
    for (VarId variable = 0; variable < model_.variable_count() && own_.size() < params.symmetry_max_length;
         ++variable) {
      if (model_.domain(variable).size() == 1) continue;
      if (!keeps_values(variable)) {
        compare_values(variable);
      } else if (may_differ(variable) || !keeps_values(image(variable))) {
        if (!is_moderate(variable)) break;
        own_.push_back(model_.view_of(variable));
        mirrored_.push_back(model_.view_of(image(variable)));
      }
    }
    if (own_.empty()) return;
    own_.insert(own_.end(), mirrored_.begin(), mirrored_.end());
    model_.add_primitive({.kind = Primitive::Kind::kLex,
                          .operands = std::move(own_),
                          .parameters = {0},
                          .breaks_symmetry = true});
  }

 private:
  [[nodiscard]] Vertex image(Vertex vertex) const { return static_cast<Vertex>(images_[vertex]); }
  /// The later of two that trade places ties whenever the earlier does.
  [[nodiscard]] bool may_differ(Vertex vertex) const {
    return image(vertex) > vertex || image(image(vertex)) != vertex;
  }

  [[nodiscard]] bool is_moderate(VarId variable) const {
    const ValueSet& values = model_.domain(variable);
    return values.min() > -PrimitiveSet::kMaxMagnitude && values.max() < PrimitiveSet::kMaxMagnitude / 2;
  }

  [[nodiscard]] bool keeps_values(VarId variable) const {
    for (auto [value, end] = graph_.values_of(variable); value < end; ++value) {
      if (graph_.assignment_at(image(value)).second != graph_.assignment_at(value).second) return false;
    }
    return true;
  }

  /// A variable is the smaller if it has the first value that only one of the two has. The last value cannot
  /// be that.
  void compare_values(VarId variable) {
    for (auto [value, end] = graph_.values_of(variable); value + 1 < end; ++value) {
      if (!may_differ(value)) continue;
      own_.push_back(negated(test_of(value)));
      mirrored_.push_back(negated(test_of(image(value))));
    }
  }

  ViewId test_of(Vertex value) {
    const auto [variable, number] = graph_.assignment_at(value);
    return model_.test_of(variable, number);
  }

  LoweredModel& model_;
  const SymmetryGraph& graph_;
  Permutation images_;
  std::vector<ViewId> own_;
  std::vector<ViewId> mirrored_;
};

}  // namespace

void break_symmetries(LoweredModel& model) {
  if (SymmetryGraph::size_for(model) > params.symmetry_max_size) return;
  const SymmetryGraph graph(model);
  for_each_generator(graph.terms(), params.symmetry_effort / graph.terms().size(),
                     [&](Permutation images) { LexLeader(model, graph, images).add(); });
}

}  // namespace becc::dominance
