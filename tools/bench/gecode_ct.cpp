// The benchmark's baseline: Gecode's Compact-Table behind becc's frontend, so that reading costs both the
// same.
#include <algorithm>
#include <chrono>
#include <gecode/int.hh>
#include <gecode/search.hh>
#include <iostream>
#include <map>
#include <memory>

#include "frontend/instance/instance.hpp"
#include "frontend/read.hpp"
#include "frontend/text/error.hpp"
#include "tools/cli/allocator.hpp"
#include "tools/cli/command_line.hpp"

namespace becc {
namespace {

int to_int(Value value) {
  if (!Gecode::Int::Limits::valid(static_cast<long long>(value)))
    unsupported("a value is too large for Gecode");
  return static_cast<int>(value);
}

Gecode::IntSet to_set(const ValueSet& set) {
  Gecode::IntArgs values;
  for (const Value value : set.values()) values << to_int(value);
  return Gecode::IntSet(values);
}

Gecode::TupleSet to_tuple_set(const Tuples& tuples) {
  const auto arity = static_cast<int>(tuples.arity);
  Gecode::TupleSet set(arity);
  Gecode::IntArgs tuple(arity);
  std::visit(
      [&]<class Cell>(const Buffer<Cell>& cells) {
        for (auto cell = cells.begin(); cell != cells.end(); set.add(tuple)) {
          for (int column = 0; column < arity; ++column, ++cell) {
            if (*cell == kAny<Cell>) unsupported("Gecode's tables have no stars");
            tuple[column] = to_int(*cell);
          }
        }
      },
      tuples.cells);
  set.finalize();
  return set;
}

class Model : public Gecode::Space {
 public:
  Model(const Instance& instance, bool static_order)
      : variables_(*this, static_cast<int>(instance.variables.size())) {
    Gecode::IntVarArgs branching;
    for (int index = 0; index < variables_.size(); ++index) {
      const Variable& variable = instance.variables[static_cast<size_t>(index)];
      variables_[index] = Gecode::IntVar(*this, to_set(*variable.domain));
      if (variable.constrained) branching << variables_[index];
    }
    std::map<const Tuples*, Gecode::TupleSet> shared;
    for (const Constraint& constraint : instance.constraints) {
      at_line(constraint.line, [&] { post(instance, constraint, shared); });
    }
    Gecode::branch(*this, branching, static_order ? Gecode::INT_VAR_NONE() : Gecode::INT_VAR_AFC_SIZE_MAX(),
                   Gecode::INT_VAL_MIN());
  }
  Model(Model& other) : Gecode::Space(other) { variables_.update(*this, other.variables_); }

  Gecode::Space* copy() override { return new Model(*this); }
  Gecode::IntVar& variable(VarId id) { return variables_[static_cast<int>(id)]; }

 private:
  void post(const Instance& instance, const Constraint& constraint,
            std::map<const Tuples*, Gecode::TupleSet>& shared) {
    if (const auto* unary = std::get_if<Membership>(&constraint.form)) {
      const ValueSet allowed = unary->supports ? *unary->values : unary->values->complement();
      Gecode::dom(*this, variable(unary->variable),
                  to_set(allowed.intersect(*instance.variables[unary->variable].domain)));
      return;
    }
    const auto* table = std::get_if<Extension>(&constraint.form);
    if (table == nullptr) unsupported("the baseline takes tables only");
    Gecode::IntVarArgs scope;
    for (const VarId id : table->scope) scope << variable(id);
    Gecode::unshare(*this, scope, Gecode::IPL_DOM);
    const auto [entry, is_new] = shared.try_emplace(table->tuples.get());
    if (is_new) entry->second = to_tuple_set(*table->tuples);
    Gecode::extensional(*this, scope, entry->second, table->supports);
  }

  Gecode::IntVarArray variables_;
};

void print_solution(const Instance& instance, Model& solution) {
  std::cout << "v <instantiation> <list>";
  for (const Variable& variable : instance.variables) std::cout << " " << variable.name;
  std::cout << " </list> <values>";
  for (VarId id = 0; id < instance.variables.size(); ++id)
    std::cout << " " << instance.value_text(id, solution.variable(id).min());
  std::cout << " </values> </instantiation>\n";
}

template <class Engine>
void search(const Instance& instance, Model& root, const Gecode::Search::Options& options, bool counts) {
  const auto start = std::chrono::steady_clock::now();
  Engine engine(&root, options);
  uint64_t solutions = 0;
  while (const std::unique_ptr<Model> solution{engine.next()}) {
    if (solutions++ == 0) std::cout << "s SATISFIABLE\n";
    if (counts) continue;
    print_solution(instance, *solution);
    break;
  }
  // The restarting engine may also call itself stopped when its last nogoods refute the root.
  if (solutions == 0)
    std::cout << (options.stop != nullptr && engine.stopped() ? "s UNKNOWN\n" : "s UNSATISFIABLE\n");
  std::cout << "d NODES " << engine.statistics().node << "\nd FAILS " << engine.statistics().fail
            << "\nd FOUND SOLUTIONS " << solutions << "\nd SEARCH TIME "
            << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << "\n";
}

/// The plain way to valid domains: propagate the choice, then a search for each value that is left.
void probe_values(const Instance& instance, Model& root, const std::string& choice) {
  const size_t sign = choice.rfind('=');
  const auto chosen = std::ranges::find(instance.variables, choice.substr(0, sign), &Variable::name);
  if (sign == std::string::npos || chosen == instance.variables.end())
    throw cli::UsageError("--probe takes NAME=VALUE");
  Gecode::rel(root, root.variable(static_cast<VarId>(chosen - instance.variables.begin())), Gecode::IRT_EQ,
              std::stoi(choice.substr(sign + 1)));
  if (root.status() == Gecode::SS_FAILED) return;
  for (VarId id = 0; id < instance.variables.size(); ++id) {
    if (!instance.variables[id].constrained) continue;
    std::cout << "d DOMAIN " << instance.variables[id].name;
    for (Gecode::IntVarValues value(root.variable(id)); value(); ++value) {
      const std::unique_ptr<Model> trial(static_cast<Model*>(root.clone()));
      Gecode::rel(*trial, trial->variable(id), Gecode::IRT_EQ, value.val());
      if (std::unique_ptr<Model>(Gecode::DFS<Model>(trial.get()).next())) std::cout << " " << value.val();
    }
    std::cout << "\n";
  }
}

cli::ExitCode run(cli::CommandLine& command) {
  const std::string file = command.files(1, 1).front();
  command.blame(file);
  cli::tune_allocator();
  const Instance instance = read_instance(Bytes::read(file));
  const auto root = std::make_unique<Model>(instance, command.has("static"));
  Gecode::Search::Options options;
  const std::optional<double> timeout = command.seconds("timeout");
  const std::unique_ptr<Gecode::Search::Stop> stop(
      timeout ? Gecode::Search::Stop::time(static_cast<unsigned long>(*timeout * 1000)) : nullptr);
  options.stop = stop.get();
  if (const auto choice = command.text("probe")) {
    probe_values(instance, *root, *choice);
  } else if (command.has("static")) {
    search<Gecode::DFS<Model>>(instance, *root, options, true);
  } else {
    options.cutoff = Gecode::Search::Cutoff::geometric(10, 1.1);
    options.nogoods_limit = Gecode::Search::Config::nogoods_limit;
    search<Gecode::RBS<Model, Gecode::DFS>>(instance, *root, options, false);
  }
  return cli::kAnswered;
}

}  // namespace
}  // namespace becc

int main(int argc, char** argv) {
  becc::cli::CommandLine command(
      "gecode-ct",
      "gecode-ct INSTANCE [options]\n\nSolves with afc/size, and geometric restarts with nogoods.");
  command.add_switch("static", "count solutions in declaration order, without restarts");
  command.add_option("probe", "NAME=VALUE", "print the valid domains after that choice");
  command.add_option("timeout", "SECONDS", "stop searching after that long");
  return command.run(argc, argv, [&] { return becc::run(command); });
}
