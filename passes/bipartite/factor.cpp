// Builds the binary CSP that the partition describes (the paper's Algorithm 1): a factor variable for each
// distinct part, and for each split table a link between its two parts.
#include <algorithm>
#include <array>
#include <map>

#include "frontend/text/stop.hpp"
#include "passes/bipartite/passes.hpp"
#include "passes/ir/encoding.hpp"
#include "passes/ir/keys.hpp"
#include "passes/tables/overlaps.hpp"

namespace becc::passes {
namespace {

struct Use {
  Index table;
  size_t side;
};

/// A set of variables that is one side of some split tables.
struct Part {
  Scope scope;
  std::vector<Use> uses;
};

/// In order of first use.
std::vector<Part> parts_of(const Tables& ir) {
  std::vector<Part> parts;
  std::map<Scope, size_t> known;
  for (Index table = 0; table < ir.tables.size(); ++table) {
    heed_stop();
    if (ir.splits[table].empty()) continue;
    const std::array sides{ir.splits[table], remainder(ir.tables[table].scope, ir.splits[table])};
    for (size_t side = 0; side < sides.size(); ++side) {
      const auto [entry, is_new] = known.emplace(sides[side], parts.size());
      if (is_new) parts.push_back({sides[side], {}});
      parts[entry->second].uses.push_back({table, side});
    }
  }
  return parts;
}

/// The distinct tuples of the projections, in the order of their dense keys.
Relation distinct_tuples(const std::vector<Projection>& projections, const RowKeys& keys, size_t bound) {
  Relation tuples(projections.front().columns.size(), keys.space(), bound);
  for (size_t member = 0; member < projections.size(); ++member) {
    const auto& [relation, columns] = projections[member];
    for (size_t column = 0; column < columns.size(); ++column) {
      tuples.write(column, [&, source = relation, from = columns[column]]<class Cell>(std::span<Cell> out) {
        source->read(from, [out, own = keys.of(member)](auto cells) {
          for (size_t row = 0; row < cells.size(); ++row) out[own[row]] = static_cast<Cell>(cells[row]);
        });
      });
    }
  }
  return tuples;
}

template <class Source>
void set_column(Relation& relation, size_t column, std::span<const Source> source) {
  relation.write(column, [&]<class Cell>(std::span<Cell> cells) {
    for (size_t row = 0; row < cells.size(); ++row) cells[row] = static_cast<Cell>(source[row]);
  });
}

class Encoder {
 public:
  explicit Encoder(const Tables& ir) : ir_(ir), csp_(start_encoding(ir)), links_(ir.tables.size()) {}

  BinaryCsp run(const std::vector<Part>& parts) {
    for (const Part& part : parts) {
      heed_stop();
      if (part.scope.size() == 1) {
        add_original(part);
      } else {
        add_compound(part);
      }
    }
    for (Index table = 0; table < ir_.tables.size(); ++table) {
      heed_stop();
      if (ir_.splits[table].empty()) {
        add_whole(csp_, ir_.tables[table], table);
        continue;
      }
      auto& [nodes, pairs] = links_[table];
      csp_.links.push_back({{{nodes[0], nodes[1]}, std::move(pairs), false, ir_.tables[table].line}, table});
    }
    return std::move(csp_);
  }

 private:
  struct PendingLink {
    std::array<VarId, 2> nodes{};
    std::shared_ptr<Relation> pairs;
  };

  Relation& pairs_of(Use use, VarId node) {
    PendingLink& link = links_[use.table];
    link.nodes[use.side] = node;
    if (!link.pairs) {
      // Factors are not sized yet, so allow for every tuple of the table's variables.
      const Table& table = ir_.tables[use.table];
      const double bound = std::min<double>(product(domain_sizes(ir_.domains, table.scope)), kNone);
      link.pairs = std::make_shared<Relation>(2, table.rows(), static_cast<size_t>(bound));
    }
    return *link.pairs;
  }

  void add_original(const Part& part) {
    for (const Use use : part.uses) {
      const Table& table = ir_.tables[use.table];
      Relation& pairs = pairs_of(use, part.scope.front());
      table.relation->read(table.columns_of(part.scope).front(),
                           [&](auto cells) { set_column(pairs, use.side, cells); });
    }
  }

  void add_compound(const Part& part) {
    std::vector<Projection> projections;
    projections.reserve(part.uses.size());
    for (const Use use : part.uses) {
      projections.push_back(
          {ir_.tables[use.table].relation.get(), ir_.tables[use.table].columns_of(part.scope)});
    }
    const Indices sizes = domain_sizes(ir_.domains, part.scope);
    RowKeys keys(projections, sizes);
    keys.make_dense();
    const VarId node = csp_.node_of_factor(csp_.factors.size());
    const size_t bound = *std::max_element(sizes.begin(), sizes.end());
    const uint32_t line = ir_.tables[part.uses.front().table].line;
    csp_.factors.push_back({{part.scope, share(distinct_tuples(projections, keys, bound)), false, line},
                            first_indices(part.scope.size())});
    for (size_t member = 0; member < part.uses.size(); ++member) {
      set_column(pairs_of(part.uses[member], node), part.uses[member].side, keys.of(member));
    }
  }

  const Tables& ir_;
  BinaryCsp csp_;
  std::vector<PendingLink> links_;  // per table
};

}  // namespace

void factor(Unit& unit, const CompileOptions& options) {
  auto& ir = std::get<Tables>(unit.ir);
  const std::vector<Part> parts = parts_of(ir);
  // A factor keeps only the tuples that every table containing its scope allows, however that table is
  // split. By default `reduce` has done what is worth doing of this.
  if (options.paper) {
    OverlapIndex index(ir, 3);
    for (const Part& part : parts) {
      heed_stop();
      if (part.scope.size() == 1) continue;
      if (const Indices tables = index.containing(part.scope); tables.size() > 1)
        agree_on(ir, tables, part.scope);
    }
  }
  unit.ir = Encoder(ir).run(parts);
}

}  // namespace becc::passes
