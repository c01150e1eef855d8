#include "runtime/checks/explanation_checker.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "runtime/checks/counterexample.hpp"
#include "runtime/checks/descriptions.hpp"
#include "runtime/rivals/cells.hpp"

namespace becc::rt {
namespace {

/// The values among them in that word of the node.
Word values_in(std::span<const ValueBits> all, Node node, uint32_t index) {
  Word found = 0;
  for (const ValueBits& each : all) found |= each.node == node && each.index == index ? each.values : 0;
  return found;
}

/// Adds the factor's rows that the causes leave without a value of some variable.
void exclude_rows(const Network& network, Node factor, std::span<const ValueBits> causes,
                  std::vector<Word>& rows) {
  for (const Arc& arc : network.arcs_from(factor)) {
    std::vector<Word> excluded(words_for(network.image().node_sizes[arc.target]));
    for (const ValueBits& cause : causes) {
      if (cause.node == arc.target) excluded[cause.index] |= cause.values;
    }
    std::vector<Word> supported(rows.size());
    for_each_cell(network, arc, [&](uint32_t row, uint32_t value) {
      if (!test(excluded.data(), value)) supported[row / kWordBits] |= bit(row);
    });
    for (size_t word = 0; word < rows.size(); ++word) rows[word] |= ~supported[word];
  }
}

}  // namespace

ExplanationChecker::ExplanationChecker(const Engine& engine, CheckCounts& counts)
    : engine_(engine),
      domains_(engine.domains()),
      counts_(counts),
      explainer_(engine.model().network, domains_, engine.clauses(), engine.primitives()) {}

void ExplanationChecker::check_event(uint32_t event) {
  for (const Claim& claim : claims_of(event)) {
    if (const char* const fault = fault_of(claim))
      throw CheckFailure("the explanation of a change of " +
                         describe_node(engine_.model(), domains_.event(event).node) + " by " +
                         describe_reason(engine_.model(), domains_.event(event).reason) + ": " + fault);
  }
}

std::vector<ExplanationChecker::Claim> ExplanationChecker::claims_of(uint32_t index) {
  const Event& event = domains_.event(index);
  std::vector<Claim> claims;
  if (event.level == 0 || event.reason == kDecided) return claims;
  if (domains_.is_bound(event.node)) {
    const int64_t least = as_bound(event.before) + 1;
    const int64_t most = domains_.lower_before(event.node, index + 1);
    for (const int64_t needed : std::set{least, std::midpoint(least, most), most})
      claims.push_back(claim_for({index, 0, as_word(needed)}));
    return claims;
  }
  domains_.for_each_saved_word(event, [&](uint32_t word, Word before) {
    const Word removed = before & ~domains_.word_before(event.node, word, index + 1);
    if (removed == 0) return;
    for (const Word part : std::set{removed, bit(lowest(removed)), bit(highest(removed))})
      claims.push_back(claim_for({index, word, part}));
  });
  return claims;
}

ExplanationChecker::Claim ExplanationChecker::claim_for(const Removal& removal) {
  const Event& event = domains_.event(removal.event);
  Claim claim{removal.event, {}, {{event.node, removal.index, removal.values}}};
  if (is_by_primitive(event.reason)) {
    explainer_.explain_primitive({&removal, 1}, claim.causes,
                                 domains_.is_bound(event.node) ? nullptr : &claim.conclusion);
  } else {
    explainer_.explain(removal, [&](const ValueBits& cause) { claim.causes.push_back(cause); });
  }
  return claim;
}

const char* ExplanationChecker::fault_of(const Claim& claim) {
  if (!std::ranges::all_of(claim.causes,
                           [&](const ValueBits& cause) { return was_true(cause, claim.event); }))
    return "a cause did not hold before it";
  const Reason reason = domains_.event(claim.event).reason;
  const bool follows = is_by_primitive(reason) ? follows_from_primitive(claim)
                       : reason >= kByClause   ? follows_from_clause(claim)
                                               : follows_from_edge(claim);
  return follows ? nullptr : "the causes do not imply it";
}

bool ExplanationChecker::was_true(const ValueBits& cause, uint32_t event) const {
  return domains_.is_bound(cause.node)
             ? domains_.lower_before(cause.node, event) >= as_bound(cause.values)
             : (domains_.word_before(cause.node, cause.index, event) & cause.values) == 0;
}

/// Each support of a removed value is a cause.
bool ExplanationChecker::follows_from_edge(const Claim& claim) const {
  const Network& network = engine_.model().network;
  const uint32_t number = domains_.event(claim.event).reason;
  // PW-CT names all that the other table had lost, so only a known solution can show it wrong.
  if (number >= network.image().edges.size()) return true;
  ++counts_.explanations_of_edges;
  const format::Edge& edge = network.image().edges[number];
  const format::Matrix& matrix = network.matrix_of(number);
  const ValueBits removed = claim.conclusion.front();
  const bool is_row = edge.row_node == removed.node;
  const Node other = is_row ? edge.column_node : edge.row_node;
  std::vector<Word> causes(domains_.word_count(other));
  for (const ValueBits& cause : claim.causes) {
    if (cause.node == other) causes[cause.index] |= cause.values;
  }
  if (explainer_.explains_by_variables(other)) exclude_rows(network, other, claim.causes, causes);
  bool follows = true;
  for_each_bit(removed.values, removed.index * kWordBits, [&](uint32_t value) {
    if (matrix.layout == format::Layout::kSparse) {
      for (const uint32_t support : network.partners(number, removed.node)[value])
        follows &= test(causes.data(), support);
    } else if (is_row) {
      for (size_t word = 0; word < causes.size(); ++word)
        follows &= (network.image().dense_row(matrix, value)[word] & ~causes[word]) == 0;
    } else {
      for (uint32_t row = 0; row < matrix.rows; ++row)
        follows &= !test(network.image().dense_row(matrix, row), value) || test(causes.data(), row);
    }
  });
  return follows;
}

/// Each literal is false by the causes, or by the opposite of the conclusion.
bool ExplanationChecker::follows_from_clause(const Claim& claim) const {
  ++counts_.explanations_of_clauses;
  const ValueBits removed = claim.conclusion.front();
  return std::ranges::all_of(
      engine_.clauses().literals(domains_.event(claim.event).reason), [&](const Literal& literal) {
        if (domains_.is_bound(literal.node)) {
          if (literal.node == other_bound(removed.node))
            return 1 - as_bound(literal.values) >= as_bound(removed.values);
          return std::ranges::any_of(claim.causes, [&](const ValueBits& cause) {
            return cause.node == literal.node && as_bound(cause.values) >= as_bound(literal.values);
          });
        }
        const uint32_t word = literal.word - domains_.first_word(literal.node);
        if (literal.node == removed.node)
          return word != removed.index || (literal.values & removed.values) == 0;
        return (literal.values & ~values_in(claim.causes, literal.node, word)) == 0;
      });
}

bool ExplanationChecker::follows_from_primitive(const Claim& claim) {
  const Image& image = engine_.model().image();
  const Event& event = domains_.event(claim.event);
  std::vector<format::Primitive> premises;
  for (const uint32_t number : engine_.primitives()->premises_of(claim.event)) {
    // The linear relaxation rests on the whole model, so only a known solution can show it wrong.
    if (number == image.primitives.size()) return true;
    premises.push_back(image.primitives[number]);
  }
  ++counts_.explanations_of_primitives[static_cast<size_t>(premises.front().kind)];
  CounterexampleSearch search(engine_.model(), domains_, std::move(premises));
  for (const ValueBits& cause : claim.causes) search.exclude(cause);
  if (domains_.is_bound(event.node)) {
    search.exclude({other_bound(event.node), 0, as_word(1 - as_bound(claim.conclusion.front().values))});
  } else {
    for (uint32_t word = 0; word * kWordBits < domains_.full_size(event.node); ++word)
      search.exclude({event.node, word, ~values_in(claim.conclusion, event.node, word)});
  }
  return !search.finds_one(random_);
}

}  // namespace becc::rt
