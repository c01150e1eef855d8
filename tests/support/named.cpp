#include "tests/support/named.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "backend/compile.hpp"
#include "frontend/read.hpp"
#include "passes/ir/verify.hpp"
#include "tests/support/random_instances.hpp"

namespace becc::test {

Source source_of(const Files& files) {
  Source source;
  for (const auto& [name, content] : files)
    source.files.push_back({name, Bytes::copy_of(content), name.starts_with("no-")});
  return source;
}

Problem load_files(const Files& files, const CompileOptions& options) {
  const PassHooks hooks{.after = [](const Pass& /*pass*/, const Unit& unit) { verify(unit); }};
  return Problem::from_memory(becc::compile(source_of(files), options, hooks));
}

std::set<std::string> products_of(const Files& files) {
  const Problem problem = load_files(files);
  const Solutions solutions = enumerate(problem);
  EXPECT_EQ(solutions, brute_force(read_instance(source_of(files))));
  std::set<std::string> products;
  for (const Solution& solution : solutions) {
    std::string text;
    for (size_t variable = 0; variable < solution.size(); ++variable)
      text += (variable > 0 ? "|" : "") + problem.assumption_text({variable, solution[variable]});
    products.insert(text);
  }
  return products;
}

std::string error_in(const Files& files) {
  try {
    load_files(files);
  } catch (const InputError& error) {
    return (error.kind() == InputError::Kind::kMalformed ? "malformed:" : "unsupported:") + error.file() +
           ":" + std::to_string(error.line()) + ": " + error.what();
  }
  return "no error";
}

std::string random_dimacs(uint64_t seed) {
  Random random(seed);
  const int variables = random.between(7, 13);
  const auto literal_of = [&](int variable, int negatives) {
    return std::to_string(random.percent(negatives) ? -variable - 1 : variable + 1) + " ";
  };
  std::string text;
  for (int clause = random.between(2, 3 * variables); clause > 0; --clause) {
    for (const int variable : random.sample(variables, random.percent(3) ? 1 : random.between(2, 4)))
      text += literal_of(variable, 60);
    text += "0\n";
  }
  for (int square = random.between(-1, 2); square > 0; --square) {
    std::vector<std::string> members;
    for (const int variable : random.sample(variables, random.between(4, 7))) {
      const std::string literal = literal_of(variable, 85);
      for (const std::string& other : members) text.append(other).append(literal).append("0\n");
      members.push_back(literal);
    }
  }
  return "p cnf " + std::to_string(variables) + " " + std::to_string(std::ranges::count(text, '\n')) + "\n" +
         text;
}

}  // namespace becc::test
