#include "passes/pipeline.hpp"

#include "frontend/read.hpp"
#include "passes/bipartite/passes.hpp"
#include "passes/costs/passes.hpp"
#include "passes/dominance/passes.hpp"
#include "passes/lowering/passes.hpp"
#include "passes/presolve/passes.hpp"
#include "passes/rivals/passes.hpp"
#include "passes/simplify/passes.hpp"
#include "passes/tables/passes.hpp"
#include "passes/walk/passes.hpp"

namespace becc {
namespace {

void parse(Unit& unit, const CompileOptions& /*options*/) {
  if (auto* const source = std::get_if<Source>(&unit.ir)) unit.instance = read_instance(std::move(*source));
  unit.ir = std::monostate();
}

constexpr Pass kParse{"parse", "read the file into an instance", parse};
constexpr Pass kPresolve{"presolve", "narrow bounds, merge equal variables and simplify expressions",
                         passes::presolve};
constexpr Pass kLower{"lower", "turn every other constraint into tables or primitives", passes::lower};
constexpr Pass kSimplify{"simplify", "presolve the primitives and clauses, keeping every solution",
                         passes::simplify};
constexpr Pass kDominate{"dominate", "break symmetries and fix what cannot harm, keeping one best solution",
                         passes::dominate};
constexpr Pass kNormalize{"normalize", "index and sort tuples; settle unary tables, stars and conflicts",
                          passes::normalize};
constexpr Pass kJoin{"join", "join each subsumed table into those that contain it", passes::join};
constexpr Pass kReduce{"reduce", "delete rows that overlapping tables do not support", passes::reduce};
constexpr Pass kRelax{"relax", "decide whether search uses the linear relaxation", passes::relax};
constexpr Pass kRowCosts{"price", "bound the objective by the rows of tables", passes::bound_by_row_costs};
constexpr Pass kOrder{"order", "find a cheap order in which to walk over the tables as tries", passes::order};
constexpr Pass kCompress{"compress", "make binary constraint trees of the tables with small diagrams",
                         passes::compress};
constexpr Pass kPartition{"partition", "split each table in two along its maximum edges", passes::partition};
constexpr Pass kFactor{"factor", "generate the factor variables and their constraints", passes::factor};
constexpr Pass kHide{"hide", "make each table a hidden variable", passes::hide};
constexpr Pass kConnect{"connect", "link the hidden variables whose tables overlap", passes::connect};
constexpr Pass kLayer{"layer", "make each table the layers of a decision diagram", passes::layer};
constexpr Pass kPrune{"prune", "delete tuples and values, to the arc-consistent fixpoint", passes::prune};

}  // namespace

std::vector<Pass> pipeline(const CompileOptions& options) {
  std::vector<Pass> list{kParse, kLower, kNormalize, kJoin};
  if (options.drops_solutions()) list.insert(list.begin() + 2, kDominate);
  if (!options.keeps_tables()) list.insert(list.begin() + 2, kSimplify);
  if (!options.paper) list.insert(list.begin() + 1, kPresolve);
  if (!options.paper && (options.encoding == Encoding::kBipartite || options.keeps_primitives))
    list.push_back(kReduce);
  if (options.relaxes && !options.keeps_tables()) list.push_back(kRelax);
  if (options.shifts_costs && !options.keeps_tables()) list.push_back(kRowCosts);
  switch (options.encoding) {
    case Encoding::kBipartite:
      if (options.walking != Walking::kNever && !options.paper) list.push_back(kOrder);
      if (!options.keeps_tables()) list.push_back(kCompress);
      list.insert(list.end(), {kPartition, kFactor, kPrune});
      break;
    case Encoding::kHidden: list.insert(list.end(), {kHide, kPrune}); break;
    case Encoding::kDual:
    case Encoding::kDouble: list.insert(list.end(), {kHide, kConnect, kPrune}); break;
    case Encoding::kDiagram:
    case Encoding::kSmartDiagram: list.push_back(kLayer); break;
    case Encoding::kTable: break;
  }
  return list;
}

Unit run_passes(Source source, const CompileOptions& options, const PassHooks& hooks) {
  return run_passes(Unit{.instance = {}, .ir = std::move(source)}, options, hooks);
}

Unit run_passes(Unit unit, const CompileOptions& options, const PassHooks& hooks) {
  for (const Pass& pass : pipeline(options)) {
    if (hooks.before) hooks.before(pass);
    try {
      if (!std::holds_alternative<Refuted>(unit.ir)) pass.run(unit, options);
    } catch (const Refuted&) {
      unit.ir = Refuted();
      unit.primitives = {};
      unit.walk = {};
      unit.extension = {};
      unit.is_relaxed = false;
    } catch (const InputError& error) {
      unit.instance.blame(error);
    }
    heed_stop();
    for (const auto& [line, text] : std::exchange(unit.instance.doubts, {})) {
      if (hooks.warn) hooks.warn(text, unit.instance.place_of(line));
    }
    if (hooks.after) hooks.after(pass, unit);
  }
  return unit;
}

}  // namespace becc
