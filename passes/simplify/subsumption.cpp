// Backward subsumption and self-subsuming resolution (Eén and Biere, SAT 2005).
#include <algorithm>

#include "frontend/text/stop.hpp"
#include "passes/simplify/reductions.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::simplification {
namespace {

/// A bit for each variable of the clause, so that most pairs are dismissed at once.
uint64_t signature_of(const Clause& clause) {
  uint64_t signature = 0;
  for (const DomainLiteral& literal : clause.literals) signature |= uint64_t{1} << literal.variable % 64;
  return signature;
}

/// Drops `other` if `own` implies it. If it does but for one literal, drops the literal of `other` that
/// contradicts that one.
void subsume(LoweredModel& model, const Clause& own, Clause& other) {
  auto contradicted = other.literals.end();
  for (const DomainLiteral& literal : own.literals) {
    const auto match = std::ranges::find(other.literals, literal.variable, &DomainLiteral::variable);
    if (match == other.literals.end()) return;
    if (model.implies(literal, *match)) continue;
    if (contradicted != other.literals.end() || !model.implies(literal, match->opposite())) return;
    contradicted = match;
  }
  if (contradicted == other.literals.end()) return other.literals.clear();
  // The two sides of a gap have the same match, and then the resolvent would still need it.
  if (std::ranges::count(own.literals, contradicted->variable, &DomainLiteral::variable) > 1) return;
  other.literals.erase(contradicted);
  model.propagate(other);
}

}  // namespace

void subsume_clauses(LoweredModel& model) {
  std::vector<Clause>& clauses = model.clauses();
  std::vector<Indices> occurrences(model.variable_count());
  std::vector<uint64_t> signatures;
  for (Index number = 0; number < clauses.size(); ++number) {
    signatures.push_back(signature_of(clauses[number]));
    for (const DomainLiteral& literal : clauses[number].literals)
      occurrences[literal.variable].push_back(number);
  }
  uint64_t work = 0;
  for (Index number = 0; number < clauses.size() && work < params.subsumption_effort; ++number) {
    heed_stop();
    const Clause& own = clauses[number];
    if (own.literals.empty()) continue;
    const auto rarest = std::ranges::min_element(
        own.literals, {}, [&](const DomainLiteral& literal) { return occurrences[literal.variable].size(); });
    work += occurrences[rarest->variable].size();
    for (const Index other : occurrences[rarest->variable]) {
      if (other == number || (signatures[number] & ~signatures[other]) != 0) continue;
      work += own.literals.size() * clauses[other].literals.size();
      subsume(model, own, clauses[other]);
    }
  }
}

}  // namespace becc::simplification
