// An interactive configurator. Type NAME=VALUE or NAME!=VALUE to choose, and the same again to take it back.
#include <becc/becc.hpp>
#include <iostream>

namespace {

void show(const becc::Problem& problem, becc::Solver& solver) {
  const becc::DomainsAnswer domains = solver.valid_domains();
  for (size_t variable = 0; variable < domains.values.size(); ++variable) {
    std::cout << "  " << problem.name(variable) << ":";
    for (const becc::Value value : domains.values[variable])
      std::cout << " " << problem.value_text(variable, value);
    std::cout << "\n";
  }
  if (domains.status != becc::Status::kUnsatisfiable) return;
  std::cout << "These do not go together:";
  for (const becc::Assumption& choice : solver.conflict().assumptions)
    std::cout << " " << problem.assumption_text(choice);
  std::cout << "\n";
}

void converse(const becc::Problem& problem) {
  becc::Solver solver(problem);
  show(problem, solver);
  for (std::string word; std::cout << "> " && std::cin >> word;) {
    try {
      const becc::Assumption choice = problem.assumption(word);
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
