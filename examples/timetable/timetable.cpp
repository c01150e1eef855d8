// Builds a model in memory, compiles it, and finds its best solution.
#include <becc/compiler.hpp>
#include <iostream>

int main() try {
  becc::compiler::Model model;
  model.array("hour", {3}, {{9, 17}});
  model.symbolic_variable("room", {"library", "lab"});
  // The library is free for the first lesson at 11 or 14, and the lab at 13.
  const std::vector<becc::Value> free_hours = {0, 11, 0, 14, 1, 13};
  model.table({"room", "hour[0]"}, free_hours, {.symbols = {{"library", "lab"}, {}}});
  model.constraint("<allDifferent> hour[] </allDifferent>");
  model.constraint("gt(hour[2],add(hour[0],1))");
  model.objective(becc::Sense::kMinimize, "max(hour[])");

  const becc::Problem problem = model.compile();
  const becc::Optimum best = becc::Solver(problem).optimize();
  if (!best.is_proved()) return 1;
  std::cout << "the last lesson is at " << best.cost << "\n";
  for (size_t variable = 0; variable < problem.variable_count(); ++variable)
    std::cout << problem.name(variable) << " = " << problem.value_text(variable, best.values[variable])
              << "\n";
} catch (const becc::Error& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
