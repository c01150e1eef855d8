// Clauses on Booleans with their occurrence lists, kept free of subsumed ones.
#pragma once

#include "passes/ir/ir.hpp"

namespace becc::dominance {

class ClauseSet {
 public:
  /// Ascending. Each is twice a variable, plus the value that satisfies it.
  using Literals = Indices;

  explicit ClauseSet(size_t variables) : occurrences_(2 * variables) {}

  /// Passes over a tautology, and throws `Refuted` for the empty clause.
  void add(Literals literals, uint32_t line);
  /// Its number stays, without literals.
  void remove(Index clause);
  /// Each clause that is new or shorter removes those that it subsumes, and shortens those that it subsumes
  /// but for one opposite literal. That includes unit propagation.
  void subsume_by_new_ones();

  [[nodiscard]] size_t size() const { return clauses_.size(); }
  [[nodiscard]] const Literals& operator[](Index clause) const { return clauses_[clause].literals; }
  [[nodiscard]] uint32_t line(Index clause) const { return clauses_[clause].line; }
  [[nodiscard]] const Indices& with(Index literal) const { return occurrences_[literal]; }

  /// In literals read.
  [[nodiscard]] uint64_t effort() const { return effort_; }
  void charge(uint64_t literals) { effort_ += literals; }

 private:
  struct Entry {
    Literals literals;
    uint64_t signature;  // a bit for each variable, so that most pairs are dismissed at once
    uint32_t line;
  };

  void unlist(Index clause, Index literal);
  void subsume(Index own, Index other);

  std::vector<Entry> clauses_;
  std::vector<Indices> occurrences_;
  Indices new_ones_;
  uint64_t effort_ = 0;
};

}  // namespace becc::dominance
