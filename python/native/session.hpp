// A solver whose questions and answers are Python's.
#pragma once

#include "python/native/exclusive.hpp"
#include "python/native/solution_stream.hpp"
#include "python/native/vocabulary.hpp"

namespace becc::python {

/// Turned into Python's numbers a variable at a time, since a caller may want only a few.
struct NamedCounts {
  [[nodiscard]] py::dict of(py::handle name) const;

  SharedVocabulary words;
  ValueCounts counts;
};

/// `becc.Solver` documents the calls. An answer is None where the status is unsatisfiable.
class Session {
 public:
  Session(SharedVocabulary words, uint64_t seed, unsigned threads, uint64_t count_memory,
          const py::list& prices, py::handle budget, const py::list& hint);

  void set_timeout(double seconds);
  py::list assumptions();
  py::list restrictions();
  py::dict statistics();
  void assume(py::handle name, py::handle value, bool equal);
  void restrict_to(py::handle name, py::handle low, py::handle high);
  bool retract(py::handle name, py::handle value);
  void retract_all();
  void interrupt();

  py::object solve();
  /// `over` is None or a list of names, here and below.
  std::shared_ptr<SolutionStream> solutions(py::handle over);
  py::object count(py::handle over);
  py::object valid_domains();
  py::object valid_ranges();
  std::optional<NamedCounts> value_counts();
  py::list samples(size_t count, uint64_t seed, py::handle over);
  py::list cover(unsigned strength, py::handle over);
  py::object health();
  py::object correction();
  py::object conflict();
  py::object optimize(py::handle name, bool maximizes, py::handle better_than, const py::dict& start,
                      py::handle on_solution, py::handle absolute_gap, double relative_gap,
                      py::handle on_improvement);
  py::object cheapest(const py::list& prices);
  py::list ranking(const py::list& prices, size_t count);

 private:
  template <class Question>
  auto ask(const Question& question);
  [[nodiscard]] std::shared_ptr<const SearchPlan> plan_of(const py::list& hint) const;
  [[nodiscard]] Solver new_solver() const;
  void wish_in(Solver& solver, const std::vector<Assumption>& assumptions) const;
  [[nodiscard]] std::vector<Value> start_values(const py::dict& start) const;
  [[nodiscard]] std::optional<std::vector<size_t>> variables_named(py::handle names) const;
  [[nodiscard]] std::vector<Price> price_list(const py::list& prices) const;
  [[nodiscard]] py::list python_rules(const std::vector<SourceRule>& rules) const;
  py::object python_optimum(const Optimum& optimum);

  SharedVocabulary words_;
  SolverOptions options_;
  Limits limits_;
  std::vector<Restriction> restrictions_;
  Exclusive<Solver> solver_;
  std::vector<std::weak_ptr<SolutionStream>> streams_;
  // The last valid domains in both forms. A step changes few, so most tuples serve again.
  std::vector<std::vector<Value>> domains_;
  py::dict named_domains_;
};

}  // namespace becc::python
