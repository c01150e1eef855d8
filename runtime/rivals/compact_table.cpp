// Compact-Table (Demeulenaere et al., CP 2016). Its incremental and reset updates, and its support search
// with residues, are the three revisions that AC-BE uses, so it runs on the very same kernels.
#include "runtime/rivals/rivals.hpp"
#include "runtime/rivals/table_propagator.hpp"

namespace becc::rt {
namespace {

class CompactTable final : public TablePropagator {
 public:
  CompactTable(const Model& model, Domains& domains) : TablePropagator(model, domains) {}

  bool revise(const NodeQueue::Entry& entry) override { return update_and_filter(*this, entry); }
  bool update(const Column& column, uint32_t since) { return reviser().revise(column.into_table, since); }
  bool filter(const Column& column, uint32_t since) { return reviser().revise(column.from_table, since); }
};

}  // namespace

std::unique_ptr<Propagator> make_compact_table(const Model& model, Domains& domains) {
  return std::make_unique<CompactTable>(model, domains);
}

}  // namespace becc::rt
