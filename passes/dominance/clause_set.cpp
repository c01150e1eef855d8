#include "passes/dominance/clause_set.hpp"

#include <algorithm>

#include "runtime/parameters/parameters.hpp"

namespace becc::dominance {
namespace {

uint64_t signature_of_variables(const ClauseSet::Literals& literals) {
  uint64_t signature = 0;
  for (const Index literal : literals) signature |= uint64_t{1} << literal / 2 % 64;
  return signature;
}

}  // namespace

void ClauseSet::add(Literals literals, uint32_t line) {
  if (literals.empty()) throw Refuted();
  std::ranges::sort(literals);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  if (std::ranges::adjacent_find(literals, [](Index a, Index b) { return (a ^ b) == 1; }) != literals.end())
    return;
  const auto number = static_cast<Index>(clauses_.size());
  for (const Index literal : literals) occurrences_[literal].push_back(number);
  const uint64_t signature = signature_of_variables(literals);
  clauses_.push_back({std::move(literals), signature, line});
  new_ones_.push_back(number);
}

void ClauseSet::unlist(Index clause, Index literal) {
  Indices& list = occurrences_[literal];
  const auto place = std::find(list.rbegin(), list.rend(), clause);
  charge(static_cast<uint64_t>(place - list.rbegin()) / 8);
  *place = list.back();
  list.pop_back();
}

void ClauseSet::remove(Index clause) {
  for (const Index literal : std::exchange(clauses_[clause].literals, {})) unlist(clause, literal);
}

void ClauseSet::subsume(Index own, Index other) {
  Literals& longer = clauses_[other].literals;
  charge(longer.size());
  auto opposite = longer.end();
  auto next = longer.begin();
  for (const Index literal : clauses_[own].literals) {
    next = std::find_if(next, longer.end(), [&](Index each) { return each / 2 >= literal / 2; });
    if (next == longer.end() || *next / 2 != literal / 2) return;
    if (*next != literal && std::exchange(opposite, next) != longer.end()) return;
  }
  if (opposite == longer.end()) return remove(other);
  unlist(other, *opposite);
  longer.erase(opposite);
  if (longer.empty()) throw Refuted();
  clauses_[other].signature = signature_of_variables(longer);
  new_ones_.push_back(other);
}

void ClauseSet::subsume_by_new_ones() {
  const auto occurrences_of_variable = [&](Index literal) {
    return with(literal).size() + with(literal ^ 1).size();
  };
  Indices candidates;
  while (!new_ones_.empty() && effort_ < params.bve_effort) {
    const Index own = new_ones_.back();
    new_ones_.pop_back();
    if (clauses_[own].literals.empty()) continue;
    const Index rarest = std::ranges::min(clauses_[own].literals, {}, occurrences_of_variable);
    candidates = with(rarest);
    candidates.insert(candidates.end(), with(rarest ^ 1).begin(), with(rarest ^ 1).end());
    charge(candidates.size());
    for (const Index other : candidates) {
      if (other != own && (clauses_[own].signature & ~clauses_[other].signature) == 0) subsume(own, other);
    }
  }
}

}  // namespace becc::dominance
