#include <atomic>

#include "becc/becc.hpp"
#include "runtime/search.hpp"

namespace becc {

struct Solver::State {
  State(std::shared_ptr<const rt::Model> shared, const SolverOptions& options)
      : model(std::move(shared)), search(*model, options), solution(model->image().variables.size()) {}

  void read_solution() {
    const rt::Image& image = model->image();
    for (size_t index = 0; index < solution.size(); ++index) {
      const format::Variable& variable = image.variables[index];
      solution[index] = variable.node == format::kNone
                            ? image.declared(variable).front().low
                            : image.values_of(variable)[search.domains().first_value(variable.node)];
    }
  }

  std::shared_ptr<const rt::Model> model;
  rt::Search search;
  std::vector<Value> solution;
  std::atomic<bool> interrupted = false;
};

Solver::Solver(Problem problem, const SolverOptions& options)
    : state_(std::make_unique<State>(std::move(problem.model_), options)) {}
Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

Enumeration Solver::enumerate(const SolutionCallback& on_solution) {
  Enumeration result;
  const auto report = [&] {
    ++result.solutions;
    if (!on_solution) return true;
    state_->read_solution();
    return on_solution(state_->solution);
  };
  const auto should_stop = [&] {
    return state_->interrupted.load(std::memory_order_relaxed) && state_->interrupted.exchange(false);
  };
  result.complete = state_->search.run({report, should_stop}) == rt::Search::End::kExhausted;
  return result;
}

void Solver::interrupt() noexcept { state_->interrupted = true; }

Statistics Solver::statistics() const { return state_->search.statistics(); }

}  // namespace becc
