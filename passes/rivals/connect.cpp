// Links every two hidden variables whose tables overlap, allowing the pairs of rows that agree. That makes
// the double encoding. The dual encoding also drops the mapping constraints, except one per variable, through
// which search branches and solutions are read.
#include <algorithm>
#include <array>
#include <map>

#include "frontend/text/stop.hpp"
#include "passes/ir/keys.hpp"
#include "passes/rivals/passes.hpp"

namespace becc::passes {
namespace {

class Connector {
 public:
  Connector(BinaryCsp& ir, const CompileOptions& options) : ir_(ir), options_(options) {
    for (Index factor = 0; factor < ir.factors.size(); ++factor) {
      heed_stop();
      // Two starred rows can agree with each other and still with no one value, so those stay hidden.
      if (!table(factor).is_plain()) continue;
      members_.push_back(factor);
    }
    factors_on_ = constraints_per_variable(ir.domains.size(), ir.factors.size(), [&](Index factor) {
      return table(factor).is_plain() ? &table(factor).scope : nullptr;
    });
  }

  void run() {
    options_.require_memory(estimate(), "this encoding");
    for (const Index factor : members_) {
      heed_stop();
      for (const auto& [other, shared] : neighbours(factor)) {
        if (other > factor) link(factor, other, shared);
      }
    }
    if (options_.encoding != Encoding::kDual) return;
    for (const Index factor : members_) {
      heed_stop();
      std::erase_if(ir_.factors[factor].mapped,
                    [&](Index column) { return factors_on_[table(factor).scope[column]].front() != factor; });
    }
  }

 private:
  [[nodiscard]] const Table& table(Index factor) const { return ir_.factors[factor].table; }

  [[nodiscard]] std::map<Index, Scope> neighbours(Index factor) const {
    std::map<Index, Scope> shared;
    for (const VarId variable : table(factor).scope) {
      for (const Index other : factors_on_[variable]) {
        if (other != factor) shared[other].push_back(variable);
      }
    }
    return shared;
  }

  /// The list of pairs, and its matrix both in the pool and in the file's image.
  [[nodiscard]] double link_bytes(Index a, Index b, double pairs) const {
    constexpr double kOverhead = 400;
    const double dense = static_cast<double>(table(a).rows()) * static_cast<double>(table(b).rows()) / 8;
    return kOverhead + pairs * 2 * sizeof(Index) + 2 * std::min(dense, 3 * pairs * sizeof(Index));
  }

  /// Takes rows as evenly spread, and extrapolates once the limit is passed.
  [[nodiscard]] double estimate() const {
    double bytes = 0;
    double seen = 0;
    for (const Index factor : members_) {
      heed_stop();
      for (const auto& [other, shared] : neighbours(factor)) {
        const double all_pairs =
            static_cast<double>(table(factor).rows()) * static_cast<double>(table(other).rows());
        bytes += link_bytes(factor, other, all_pairs / product(domain_sizes(ir_.domains, shared))) / 2;
      }
      ++seen;
      if (bytes > static_cast<double>(options_.memory_limit))
        return bytes * static_cast<double>(members_.size()) / seen;
    }
    return bytes;
  }

  void link(Index a, Index b, const Scope& shared) {
    RowKeys keys(std::array{Projection{table(a).relation.get(), table(a).columns_of(shared)},
                            Projection{table(b).relation.get(), table(b).columns_of(shared)}},
                 domain_sizes(ir_.domains, shared));
    keys.make_dense();
    std::vector<Indices> rows_of_b(keys.space());
    for (Index row = 0; row < keys.of(1).size(); ++row) rows_of_b[keys.of(1)[row]].push_back(row);
    size_t count = 0;
    for (const Index key : keys.of(0)) count += rows_of_b[key].size();
    if (count == 0) throw Refuted();
    options_.require_memory(bytes_ += link_bytes(a, b, static_cast<double>(count)), "this encoding");

    Relation pairs(2, count, std::max(table(a).rows(), table(b).rows()));
    for (const size_t side : {size_t{0}, size_t{1}}) {
      pairs.write(side, [&]<class Cell>(std::span<Cell> cells) {
        Cell* out = cells.data();
        for (Index row = 0; row < keys.of(0).size(); ++row) {
          for (const Index partner : rows_of_b[keys.of(0)[row]])
            *out++ = static_cast<Cell>(side == 0 ? row : partner);
        }
      });
    }
    ir_.links.push_back(
        {{{ir_.node_of_factor(a), ir_.node_of_factor(b)}, share(std::move(pairs)), false, table(a).line},
         ir_.factors[a].constraint});
  }

  BinaryCsp& ir_;
  const CompileOptions& options_;
  Indices members_;
  std::vector<Indices> factors_on_;
  double bytes_ = 0;
};

}  // namespace

void connect(Unit& unit, const CompileOptions& options) {
  Connector(std::get<BinaryCsp>(unit.ir), options).run();
}

}  // namespace becc::passes
