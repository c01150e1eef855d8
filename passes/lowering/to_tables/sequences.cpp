#include <algorithm>

#include "frontend/text/limits.hpp"
#include "passes/lowering/to_tables/globals.hpp"

namespace becc::lowering {

namespace {

/// An automaton's transitions on the labels of one alphabet, worked out as its states are reached.
class Transitions {
 public:
  Transitions(const Automaton& automaton, const std::vector<Value>& letters)
      : automaton_(automaton), letters_(letters) {}

  /// Pairs of a label and the next state.
  const std::vector<std::pair<Index, Index>>& from(Index state) {
    const auto [entry, is_new] = known_.try_emplace(state);
    if (!is_new) return entry->second;
    for (const auto& [accepted, to] : automaton_.transitions[state]) {
      for (Index label = 0; label < letters_.size(); ++label) {
        if (accepted.contains(letters_[label])) entry->second.emplace_back(label, to);
      }
    }
    return entry->second;
  }

 private:
  const Automaton& automaton_;
  const std::vector<Value>& letters_;
  std::unordered_map<Index, std::vector<std::pair<Index, Index>>> known_;
};

}  // namespace

/// The automaton is unrolled as it is. If it is not deterministic, neither are the variables for its states;
/// but they form a tree, on which arc consistency is exact, and search never branches on them.
void lower(TableBuilder& builder, const Regular& form) {
  const Automaton& automaton = *form.automaton;
  const std::vector<View> letters = builder.views(form.list);
  std::map<std::vector<Value>, Transitions> by_alphabet;
  Diagram diagram;
  std::vector<size_t> widths;
  Indices states{automaton.start};
  Indices nodes(automaton.transitions.size(), kNone);  // per state, in the next layer
  size_t arcs = 0;
  for (const View& letter : letters) {
    Transitions& transitions =
        by_alphabet.try_emplace(letter.outputs, automaton, letter.outputs).first->second;
    Indices next_states;
    std::vector<Diagram::Arc>& layer = diagram.layers.emplace_back();
    for (Index from = 0; from < states.size(); ++from) {
      for (const auto& [label, to] : transitions.from(states[from])) {
        if (nodes[to] == kNone) {
          nodes[to] = static_cast<Index>(next_states.size());
          next_states.push_back(to);
        }
        layer.push_back({from, label, nodes[to]});
      }
      if (arcs + layer.size() > limits::kDiagramArcs) {
        builder.refuse_diagram(static_cast<double>((arcs + layer.size()) * letters.size()) /
                               static_cast<double>(diagram.layers.size()));
      }
    }
    arcs += layer.size();
    for (const Index state : next_states) nodes[state] = kNone;
    widths.push_back(std::exchange(states, std::move(next_states)).size());
  }
  std::vector<bool> accepting;
  for (const Index state : states) accepting.push_back(automaton.is_final[state]);
  builder.require_path(reduced(std::move(diagram), widths, accepting), letters);
}

void lower(Lowerer& lowerer, const Ordered& form) {
  for (size_t index = 0; index < form.lengths.size(); ++index) lowerer.require(form.step(index));
}

/// A machine reads the sign of each difference, and keeps the first that is not zero.
void lower(TableBuilder& builder, const Lex& form) {
  const auto accepts = [&](const Machine::State& sign) {
    return evaluate(call(form.op, constant(sign[0]), constant(0)), {}) == 1;
  };
  for (size_t second = 1; second < form.lists.size(); ++second) {
    std::vector<View> signs;
    for (size_t index = 0; index < form.lists[second].size(); ++index) {
      const Expr& a = form.lists[second - 1][index];
      const Expr& b = form.lists[second][index];
      signs.push_back(builder.view(call(Op::kSub, call(Op::kGt, a, b), call(Op::kLt, a, b))));
    }
    const auto step = [&](size_t layer, Index label, Machine::State& sign) {
      if (sign[0] == 0) sign[0] = signs[layer].outputs[label];
      return true;
    };
    builder.require_accepted({{0}, step, accepts}, signs, 9 * static_cast<double>(signs.size()));
  }
}

/// A machine counts how many of the values have appeared.
void lower(TableBuilder& builder, const Precedence& form) {
  const std::vector<View> items = builder.views(form.list);
  std::map<Value, Value> ranks;
  for (const Value value : form.values) ranks.emplace(value, std::ssize(ranks));
  const auto step = [&](size_t layer, Index label, Machine::State& seen) {
    const auto rank = ranks.find(items[layer].outputs[label]);
    if (rank == ranks.end()) return true;
    seen[0] += rank->second == seen[0] ? 1 : 0;
    return rank->second < seen[0];
  };
  const auto accepts = [&](const Machine::State& seen) {
    return !form.covered || seen[0] == std::ssize(ranks);
  };
  double arcs = 0;
  for (size_t layer = 0; layer < items.size(); ++layer)
    arcs += static_cast<double>(items[layer].outputs.size() * (std::min(layer, ranks.size()) + 1));
  builder.require_accepted({{0}, step, accepts}, items, arcs);
}

}  // namespace becc::lowering
