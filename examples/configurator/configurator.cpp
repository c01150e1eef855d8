// An interactive configurator. Type a line NAME=VALUE or NAME!=VALUE to choose, and the same again to take it
// back. Beside each value that is still possible, it shows how many products have it.
#include <becc/becc.hpp>
#include <iostream>

namespace {

void explain(const becc::Problem& problem, becc::Solver& solver) {
  const std::vector<becc::Assumption> conflict = solver.conflict().assumptions;
  std::cout << "These do not go together:";
  for (const becc::Assumption& choice : conflict) std::cout << " " << problem.assumption_text(choice);
  std::cout << "\n";
  if (!problem.has_rules()) return;
  for (const auto& [file, line] : solver.rules_against(conflict).rules)
    std::cout << "  see " << file << ":" << line << "\n";
}

void show(const becc::Problem& problem, becc::Solver& solver) {
  const becc::ValueCounts counts = solver.value_counts();
  if (counts.status() != becc::Status::kSatisfiable) return explain(problem, solver);
  std::cout << counts.total().text() << " products\n";
  for (size_t variable = 0; variable < problem.variable_count(); ++variable) {
    std::cout << "  " << problem.name(variable) << ":";
    for (const auto& [low, high, each] : counts.of(variable)) {
      for (becc::Value value = low; value <= high && each != becc::Natural(); ++value)
        std::cout << " " << problem.value_text(variable, value) << " (" << each.text() << ")";
    }
    std::cout << "\n";
  }
}

void converse(const becc::Problem& problem) {
  becc::Solver solver(problem);
  show(problem, solver);
  for (std::string line; std::cout << "> " && std::getline(std::cin, line);) {
    try {
      const becc::Assumption choice = problem.assumption(line);
      if (!solver.retract(choice)) solver.assume(choice);
      show(problem, solver);
    } catch (const becc::Error& error) {
      std::cout << error.what() << "\n";
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "Usage: configurator FILE.bcsp\n";
    return 2;
  }
  try {
    converse(becc::Problem::load(argv[1]));
  } catch (const becc::Error& error) {
    std::cerr << argv[1] << ": " << error.what() << "\n";
    return 1;
  }
}
