// Replaces a large table by a binary constraint tree, if its decision diagram is far smaller than its rows.
#include <algorithm>
#include <map>

#include "frontend/text/stop.hpp"
#include "passes/ir/keys.hpp"
#include "passes/lowering/to_tables/constraint_tree.hpp"
#include "passes/tables/overlaps.hpp"
#include "passes/tables/passes.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

class Compressor {
 public:
  explicit Compressor(Unit& unit) : instance_(unit.instance), ir_(std::get<Tables>(unit.ir)) {}

  void run() {
    std::vector<const ConstraintTree*> trees(ir_.tables.size());
    OverlapIndex index(ir_, 3);
    for (const Index table : index.members()) {
      heed_stop();
      // A table that overlaps another gains more from a shared factor.
      if (ir_.tables[table].rows() >= params.compress_min_rows &&
          index.overlapping(table, params.partition_window).empty())
        trees[table] = small_tree_of(ir_.tables[table]);
    }
    std::vector<Table> tables = std::exchange(ir_.tables, {});
    for (size_t table = 0; table < tables.size(); ++table)
      trees[table] != nullptr ? add_tree(*trees[table], tables[table])
                              : ir_.tables.push_back(std::move(tables[table]));
  }

 private:
  /// Null if it would not be small, or the budget is spent.
  const ConstraintTree* small_tree_of(const Table& table) {
    const auto [entry, is_new] = known_.try_emplace(table.relation.get());
    std::optional<ConstraintTree>& tree = entry->second;
    const Indices sizes = domain_sizes(ir_.domains, table.scope);
    if (is_new && table.relation->cells() <= budget_ && has_repeated_halves(table, sizes)) {
      budget_ -= table.relation->cells();
      const Diagram diagram = diagram_of(*table.relation, sizes);
      size_t arcs = 0;
      for (const std::vector<Diagram::Arc>& layer : diagram.layers) arcs += layer.size();
      if (arcs * params.compress_cells_per_arc <= table.relation->cells() && diagram.is_deterministic())
        tree = tree_of(diagram);
    }
    return tree ? &*tree : nullptr;
  }

  /// A quick test that fails on most tables which do not compress.
  static bool has_repeated_halves(const Table& table, const Indices& sizes) {
    const Indices columns = first_indices(table.arity());
    const auto middle = static_cast<ptrdiff_t>(table.arity() / 2);
    const auto repeats = [&](ptrdiff_t first, ptrdiff_t end) {
      return 2 * count_distinct({table.relation.get(), {columns.begin() + first, columns.begin() + end}},
                                {sizes.begin() + first, sizes.begin() + end}) <=
             table.rows();
    };
    return repeats(0, middle) && repeats(middle, std::ssize(columns));
  }

  void add_tree(const ConstraintTree& tree, const Table& table) {
    const bool is_determined =
        std::ranges::all_of(table.scope, [&](VarId each) { return instance_.variables[each].determined; });
    Scope ends = table.scope;
    for (const Index size : tree.hidden_sizes) {
      ends.push_back(instance_.add_auxiliary(ValueSet::range(0, Value{size} - 1), table.line));
      instance_.variables[ends.back()].determined = is_determined;
      ir_.domains.push_back(
          std::make_shared<const std::vector<Value>>(first_indices<std::vector<Value>>(size)));
    }
    for (const auto& [own_ends, pairs] : tree.edges) {
      const Scope scope{ends[own_ends[0]], ends[own_ends[1]]};
      ir_.tables.push_back(
          {scope, share(sorted_and_distinct(Relation::from_rows(2, pairs), domain_sizes(ir_.domains, scope))),
           false, table.line});
    }
  }

  Instance& instance_;
  Tables& ir_;
  std::map<const Relation*, std::optional<ConstraintTree>> known_;
  size_t budget_ = params.compress_effort;  // in cells
};

}  // namespace

void compress(Unit& unit, const CompileOptions& /*options*/) {
  // A walk's tries are those of the tables as they were.
  if (!unit.walk) Compressor(unit).run();
}

}  // namespace becc::passes
